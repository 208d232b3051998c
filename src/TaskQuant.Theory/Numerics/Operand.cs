namespace TaskQuant.Theory;

/// <summary>A matrix as lines in memory: its rows, or its columns if it is transposed.</summary>
internal readonly record struct Operand(Memory<double>[] Lines, bool Transposed = false)
{
    public int Rows => Transposed ? Lines[0].Length : Lines.Length;

    public int Columns => Transposed ? Lines.Length : Lines[0].Length;

    public Operand Turned => this with { Transposed = !Transposed };

    public static Operand Of(double[][] rows) => new(Array.ConvertAll(rows, row => row.AsMemory()));

    public static Operand Of(Matrix matrix) =>
        new(LinesOf(matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray(), matrix.ColumnCount), Transposed: true);

    public static Memory<double>[] LinesOf(double[] all, int count) =>
        [.. Enumerable.Range(0, count).Select(line => all.AsMemory(line * (all.Length / count), all.Length / count))];
}
