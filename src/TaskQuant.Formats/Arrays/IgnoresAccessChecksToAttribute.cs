namespace System.Runtime.CompilerServices;

/// <summary>The runtime knows this attribute by its name, and leaves its users to declare it.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName => assemblyName;
}
