using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace TaskQuant.Formats;

/// <summary>
/// The one place that reaches into PureHDF, which allocates what a size in the file claims before it reads, and
/// hides a complex number's byte order. Its version is pinned, and tests fail if any of these members moves.
/// </summary>
internal static class Hdf5Internals
{
    private const BindingFlags Any =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly Assembly Library = typeof(H5File).Assembly;
    private static readonly Type Driver = DefineDriver();

    /// <summary>As H5File.Open, but no read makes room for more than the file holds.</summary>
    public static NativeFile Open(Stream file) => (NativeFile)typeof(NativeFile).GetMethods(Any)
        .Single(method => method.Name == "InternalOpen" && method.GetParameters().Length == 4)
        .Invoke(null, [Activator.CreateInstance(Driver, file), "", false, null])!;

    /// <summary>The bytes that a dataset's index claims for the chunk which a reader is about to fetch.</summary>
    public static ulong PackedBytes(Func<Memory<byte>> reader, ulong index)
    {
        Type chunks = Library.GetType("PureHDF.VOL.Native.H5D_Chunk", throwOnError: true)!;
        object owner = reader.Target!.GetType().GetFields().Single(it => it.FieldType == chunks)
            .GetValue(reader.Target)!;
        return chunks.GetField("_readingChunkIndexAddressIsUndefined", Any)!.GetValue(owner) is true
            ? 0
            : (ulong)Property(chunks.GetMethod("GetReadChunkInfo", Any)!.Invoke(owner, [index])!, "Size");
    }

    public static bool IsBigEndian(IH5DataType type)
    {
        object message = type.GetType().GetField("_dataType", Any)!.GetValue(type)!;
        return Property(Property(message, "BitField"), "ByteOrder").ToString() == "BigEndian";
    }

    public static byte[] ReadBytes(Stream file, int count)
    {
        byte[] bytes = count <= file.Length ? new byte[count] : throw new EndOfStreamException();
        file.ReadExactly(bytes);
        if (bytes.AsSpan().SequenceEqual("FAHD"u8))
            CheckFixedArray(file);
        return bytes;
    }

    // Room is made for a whole page of a fixed array's entries. The HDF5 library's pages hold 2¹⁰.
    private static void CheckFixedArray(Stream file)
    {
        const int MostPageBits = 20;
        Span<byte> header = stackalloc byte[4];
        file.ReadExactly(header);
        file.Position -= header.Length;
        if (header[^1] > MostPageBits)
            throw new InvalidDataException("an index has pages of an impossible size");
    }

    private static object Property(object owner, string name) =>
        owner.GetType().GetProperty(name, Any)!.GetValue(owner)!;

    // class Driver(Stream file) : H5StreamDriver(file, leaveOpen: true), whose ReadBytes is the one above.
    private static Type DefineDriver()
    {
        ConstructorInfo access = typeof(IgnoresAccessChecksToAttribute).GetConstructors()[0];
        Type standard = Library.GetType("PureHDF.VFD.H5StreamDriver", throwOnError: true)!;
        TypeBuilder driver = AssemblyBuilder.DefineDynamicAssembly(new(nameof(Driver)), AssemblyBuilderAccess.Run,
            [new(access, [Library.GetName().Name]), new(access, [typeof(Hdf5Internals).Assembly.GetName().Name])])
            .DefineDynamicModule(nameof(Driver)).DefineType(nameof(Driver), TypeAttributes.Public, standard);

        ILGenerator code =
            driver.DefineConstructor(MethodAttributes.Public, CallingConventions.HasThis, [typeof(Stream)])
            .GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Ldc_I4_1);
        code.Emit(OpCodes.Call, standard.GetConstructors()[0]);
        code.Emit(OpCodes.Ret);

        code = driver.DefineMethod(nameof(ReadBytes), MethodAttributes.Public | MethodAttributes.Virtual,
            typeof(byte[]), [typeof(int)]).GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldfld, standard.GetField("_stream", Any)!);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Call, typeof(Hdf5Internals).GetMethod(nameof(ReadBytes))!);
        code.Emit(OpCodes.Ret);
        return driver.CreateType();
    }
}
