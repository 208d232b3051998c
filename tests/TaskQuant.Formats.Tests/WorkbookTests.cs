namespace TaskQuant.Formats.Tests;

public sealed class WorkbookTests : Sandbox
{
    private static readonly (string, byte[]) Cover = ("Cover", Samples.Sheet("Bench 4\nRuns,2")),
        Monday = ("Monday", Samples.Sheet("Title\n\n,u,v\n,V,V\n,1.5,2\n,3,4")),
        Tuesday = ("Tuesday", Samples.Sheet("u,v\n5,6\n7,8"));

    [Fact]
    public void The_only_sheet_with_a_table_is_read_and_rows_keep_their_numbers()
    {
        FileTable table = FileTable.Read(Write("b.xlsx", Samples.Workbook(Cover, Monday)), Defaults);

        Assert.Equal("column1|u|v", NamesOf(table.Columns));
        Assert.Equal([1.5, 3], ValuesOf(table, 1));
        Assert.Equal(5, table.RowNumber(0));
    }

    [Theory]
    [InlineData("tuesday")]
    [InlineData("3")]
    public void Between_two_tables_the_sheet_must_be_named(string sheet)
    {
        string path = Write("b.xlsx", Samples.Workbook(Cover, Monday, Tuesday));

        Refused(() => FileTable.Read(path, Defaults), "'Monday', 'Tuesday'", "--sheet");
        Refused(() => FileTable.Read(path, Defaults with { Sheet = "Friday" }), "no sheet 'Friday'", "'Cover'");
        Assert.Equal([5, 7], ValuesOf(FileTable.Read(path, Defaults with { Sheet = sheet }), 0));
    }
}
