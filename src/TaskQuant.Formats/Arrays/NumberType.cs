using System.Runtime.InteropServices;

namespace TaskQuant.Formats;

/// <summary>How numbers are stored, in NumPy's terms: the kind is f, c, i, u or b.</summary>
internal readonly record struct NumberType(char Kind, int Bytes, bool BigEndian)
{
    private const int ChunkBytes = 1 << 16;

    public bool IsKnown => (Kind, Bytes) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b', 1)
        or ('i', 3) or ('c', 8 or 16);

    /// <summary>The doubles that one number becomes.</summary>
    public int Parts => Kind == 'c' ? 2 : 1;

    /// <summary>Reads an array of that shape, and returns it row by row.</summary>
    public double[] Read(Stream stream, int[] shape, bool columnMajor) => Read(stream, "", shape, columnMajor).Values;

    public Variable Read(Stream stream, string name, int[] shape, bool columnMajor)
    {
        double[] values = LargeArrays.Zeros(shape.Aggregate(1, (product, length) => product * length));
        double[]? imaginary = Kind == 'c' ? new double[values.Length] : null;
        NumberType part = Kind == 'c' ? new('f', Bytes / 2, BigEndian) : this;
        if (this is ('f', sizeof(double), _) && BigEndian != BitConverter.IsLittleEndian && !columnMajor)
        {
            stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return new Variable(name, shape, values);
        }

        int stride = columnMajor && shape is [_, int columns] ? columns : 1;
        var buffer = new byte[Math.Min(ChunkBytes, (long)values.Length * Bytes)];
        int next = 0;
        for (long left = (long)values.Length * Bytes; left > 0; left -= buffer.Length)
        {
            Span<byte> chunk = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            stream.ReadExactly(chunk);
            for (int at = 0; at < chunk.Length; at += Bytes)
            {
                values[next] = part.Decode(chunk.Slice(at, part.Bytes));
                imaginary?[next] = part.Decode(chunk.Slice(at + part.Bytes, part.Bytes));
                next += stride;
                if (next >= values.Length)
                    next -= values.Length - 1; // The top of the next column.
            }
        }

        return new Variable(name, shape, values) { Imaginary = imaginary };
    }

    private double Decode(Span<byte> bytes)
    {
        if (BigEndian == BitConverter.IsLittleEndian)
            bytes.Reverse();
        return (Kind, Bytes) switch
        {
            ('f', 8) => MemoryMarshal.Read<double>(bytes),
            ('f', 4) => MemoryMarshal.Read<float>(bytes),
            ('f', _) => (double)MemoryMarshal.Read<Half>(bytes),
            ('i', 8) => MemoryMarshal.Read<long>(bytes),
            ('i', 4) => MemoryMarshal.Read<int>(bytes),
            ('i', 3) => (sbyte)bytes[2] << 16 | bytes[1] << 8 | bytes[0],
            ('i', 2) => MemoryMarshal.Read<short>(bytes),
            ('i', _) => (sbyte)bytes[0],
            (_, 8) => MemoryMarshal.Read<ulong>(bytes),
            (_, 4) => MemoryMarshal.Read<uint>(bytes),
            (_, 2) => MemoryMarshal.Read<ushort>(bytes),
            _ => bytes[0],
        };
    }
}
