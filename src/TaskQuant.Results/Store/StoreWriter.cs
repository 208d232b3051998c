using Microsoft.Data.Sqlite;

namespace TaskQuant.Results;

/// <summary>The writing end of the store. It opens the file on first use, and afresh after any failure.</summary>
internal sealed class StoreWriter(string folder) : IDisposable
{
    private readonly string _path = StoreFile.PathIn(folder);
    private readonly Lock _turn = new();
    private SqliteConnection? _store;

    /// <summary>Does some work in one transaction. Returns null, or why nothing was written.</summary>
    public string? Write(Action<SqliteConnection> work)
    {
        lock (_turn)
        {
            try
            {
                // Rows written to a file that someone has deleted or moved would vanish without a word.
                if (!File.Exists(_path))
                    Close();
                _store ??= StoreFile.OpenToWrite(_path);
                using SqliteTransaction transaction = _store.BeginTransaction();
                work(_store);
                transaction.Commit();
                return null;
            }
            catch (Exception error) when (StoreFile.IsFailure(error))
            {
                Close();
                return StoreFile.Explain(_path, error);
            }
        }
    }

    public void Dispose()
    {
        lock (_turn)
            Close();
    }

    private void Close()
    {
        _store?.Dispose();
        _store = null;
    }
}
