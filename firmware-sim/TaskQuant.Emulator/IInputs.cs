namespace TaskQuant.Emulator;

/// <summary>The analog input that each sample stands for.</summary>
/// <remarks>Only structs have it, so that a kernel is compiled for each with no call left in it.</remarks>
internal interface IInputs<T>
{
    int this[T sample] { get; }
}
