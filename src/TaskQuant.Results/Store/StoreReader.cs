using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using TaskQuant.Bench;
using TaskQuant.Formats;
using TaskQuant.Theory;

namespace TaskQuant.Results;

/// <summary>The store as it stood at one moment, whatever is written meanwhile. Dispose of it soon.</summary>
internal sealed class StoreReader : IDisposable
{
    private readonly string _path;
    private readonly SqliteConnection? _store;

    /// <summary>A folder with no store in it has no runs, and gets no store.</summary>
    public StoreReader(string folder)
    {
        _path = StoreFile.PathIn(folder);
        _store = Guarded(() => Exists(_path) ? StoreFile.OpenToRead(_path) : null);
        _store?.Execute("BEGIN DEFERRED");
    }

    public string Path => _path;

    /// <summary>The newest runs, oldest first.</summary>
    public List<RunSummary> Latest(int count) => Rows(
        "SELECT started, summary FROM (SELECT * FROM runs ORDER BY id DESC LIMIT $1) ORDER BY id", SummaryOf, count);

    public StoredRun? Find(long id) => Rows(
        "SELECT started, summary, version, settings, board, weights, histograms, designs.design " +
        "FROM runs LEFT JOIN designs ON designs.id = runs.design WHERE runs.id = $1",
        row => new StoredRun(
            id, SummaryOf(row), row.GetString(2), Json(row, 3)!.AsObject(), Json(row, 4)?.AsObject(),
            Json(row, 7) is JsonObject design ? DesignFile.FromJson(design) : null,
            Json(row, 5)?.AsArray().Select(weight => (double)weight!).ToArray(),
            [.. (Json(row, 6)?.AsArray() ?? []).Select(histogram => CodeHistogram.FromJson(histogram!))],
            Progress(id)),
        id).SingleOrDefault();

    /// <summary>The run's stored frames in order, with their codes decoded again.</summary>
    public IEnumerable<Batch> Frames(StoredRun run)
    {
        if (run.Design is not Design design)
            yield break;
        var decoder = new BatchDecoder(design);
        foreach (long block in Rows("SELECT id FROM blocks WHERE run = $1 ORDER BY first", row => row.GetInt64(0), run.Id))
        {
            Batch batch = Rows(
                "SELECT first, arrived, codes, targets, unquantized FROM blocks WHERE id = $1",
                row => BatchOf(row, design, run.Weights is null ? 0 : design.Targets),
                block)[0];
            decoder.Decode(batch.Codes.AsSpan(0, batch.Frames * design.Outputs), batch.Estimates);
            yield return batch;
        }
    }

    public void Dispose() => _store?.Dispose();

    // File.Exists also says no for a folder that we may not enter.
    private static bool Exists(string path)
    {
        try
        {
            File.GetAttributes(path);
            return true;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }

    private static Batch BatchOf(SqliteDataReader row, Design design, int truths)
    {
        byte[] arrived = row.GetFieldValue<byte[]>(1);
        int frames = arrived.Length, outputs = design.Outputs;
        var batch = new Batch(frames, 0, outputs, design.Targets) { First = row.GetInt64(0), Frames = frames };
        Copy(row, 2, batch.Codes.AsSpan(0, frames * outputs));
        Copy(row, 3, batch.Targets.AsSpan(0, frames * truths));
        Copy(row, 4, batch.Unquantized.AsSpan(0, frames * truths));
        for (int frame = 0; frame < frames; frame++)
        {
            Span<ushort> codes = batch.Codes.AsSpan(frame * outputs, outputs);
            batch.Arrived[frame] = arrived[frame] != 0;
            if (!batch.Arrived[frame])
                codes.Clear();
            for (int i = 0; i < outputs; i++)
            {
                if (codes[i] >= design.Channels[i].Levels)
                    throw new FormatException();
            }
        }

        return batch;
    }

    private static void Copy<T>(SqliteDataReader row, int column, Span<T> values)
        where T : struct
    {
        byte[] blob = row.GetFieldValue<byte[]>(column);
        Span<byte> room = MemoryMarshal.AsBytes(values);
        if (blob.Length != room.Length)
            throw new FormatException();
        blob.CopyTo(room);
    }

    private static RunSummary SummaryOf(SqliteDataReader row) => new(row.GetDateTimeOffset(0), Json(row, 1)!.AsObject());

    private static JsonNode? Json(SqliteDataReader row, int column) =>
        row.IsDBNull(column) ? null : JsonNode.Parse(row.GetString(column));

    private static double? Number(SqliteDataReader row, int column) => row.IsDBNull(column) ? null : row.GetDouble(column);

    private List<ProgressPoint> Progress(long run) => Rows(
        "SELECT frames, seconds, distortion, low, high FROM progress WHERE run = $1 ORDER BY frames",
        row => new ProgressPoint(row.GetInt64(0), row.GetDouble(1), Number(row, 2), Number(row, 3), Number(row, 4)),
        run);

    private List<T> Rows<T>(string sql, Func<SqliteDataReader, T> read, long value) =>
        Guarded(() => _store?.Rows(sql, read, value) ?? []);

    // SQLite checks its pages' structure but not their contents, so damage can also show as JSON of the wrong shape.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (StoreFile.IsFailure(error) || error
            is JsonException or FormatException or InvalidOperationException or ArgumentException or NullReferenceException)
        {
            throw new InputException(StoreFile.Explain(_path, error), error);
        }
    }
}
