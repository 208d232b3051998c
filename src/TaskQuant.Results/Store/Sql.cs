using Microsoft.Data.Sqlite;

namespace TaskQuant.Results;

/// <summary>Statements whose values are bound to $1, $2 and so on, and never become part of their text.</summary>
internal static class Sql
{
    /// <summary>Returns how many rows it changed.</summary>
    public static int Execute(this SqliteConnection store, string sql, params object?[] values)
    {
        using SqliteCommand command = Command(store, sql, values);
        return command.ExecuteNonQuery();
    }

    /// <summary>The first value of the first row; 0 if there is none.</summary>
    public static long Number(this SqliteConnection store, string sql, params object?[] values) =>
        store.Rows(sql, row => row.IsDBNull(0) ? 0 : row.GetInt64(0), values).FirstOrDefault();

    /// <summary>All rows at once: a read that is left open keeps the write-ahead log from being reused.</summary>
    public static List<T> Rows<T>(
        this SqliteConnection store, string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using SqliteCommand command = Command(store, sql, values);
        using SqliteDataReader reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
            rows.Add(read(reader));
        return rows;
    }

    private static SqliteCommand Command(SqliteConnection store, string sql, object?[] values)
    {
        SqliteCommand command = store.CreateCommand();
        command.CommandText = sql;
        for (int i = 0; i < values.Length; i++)
            command.Parameters.AddWithValue($"${i + 1}", values[i] is null or double.NaN ? DBNull.Value : values[i]);
        return command;
    }
}
