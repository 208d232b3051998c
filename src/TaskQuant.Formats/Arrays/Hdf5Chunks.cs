using System.IO.Compression;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace TaskQuant.Formats;

/// <summary>Unpacks each chunk of a dataset only once, and to no more than the size that it declares.</summary>
internal sealed class Hdf5Chunks : IReadingChunkCache
{
    // What it takes to keep a chunk, however small.
    private const int Overhead = 64;

    private readonly Dictionary<ulong, Memory<byte>> chunks = [];

    static Hdf5Chunks() => H5Filter.Register(new BoundedDeflate());

    /// <summary>The dataset's size unpacked, with its last chunks whole.</summary>
    public static double StoredBytes(IH5Dataset dataset, double count)
    {
        if (dataset.Layout.Class != H5DataLayoutClass.Chunked)
            return count * (uint)dataset.Type.Size;
        double[] chunk = [.. dataset.Layout.Chunks.Select(length => Math.Max(1.0, length))];
        return dataset.Space.Dimensions.Zip(chunk, (length, part) => Math.Ceiling(length / part))
            .Aggregate(Overhead + chunk.Aggregate((double)(uint)dataset.Type.Size, (a, b) => a * b), (a, b) => a * b);
    }

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) =>
        chunks.TryGetValue(chunkIndex, out Memory<byte> chunk) ? chunk : chunks[chunkIndex] = chunkReader();

    private sealed class BoundedDeflate : IH5Filter
    {
        // A filter that ran before this one may have added a checksum or a small header.
        private const int Spare = 64;

        private readonly DeflateFilter standard = new();

        public ushort FilterId => standard.FilterId;

        public string Name => standard.Name;

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
            standard.GetParameters(chunkDimensions, typeSize, options);

        public Memory<byte> Filter(FilterInfo info)
        {
            if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
                return standard.Filter(info);

            using var packed = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
            var chunk = new byte[info.ChunkSize + Spare];
            int length = packed.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
            return length < chunk.Length
                ? chunk.AsMemory(0, length)
                : throw new InvalidDataException("a chunk is longer than it claims");
        }
    }
}
