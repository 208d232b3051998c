using System.Text;

namespace TaskQuant.Formats.Tests;

public sealed class TextTableTests : Sandbox
{
    [Theory]
    [InlineData("u,v\n1.5,-2\n3,4.25\n")]
    [InlineData("u;v\r\n1,5;-2\r\n3;4,25")]
    [InlineData("u\tv\r1,5\t-2\r3\t4,25\r")]
    [InlineData("u|v\n1.5|−2\n3|0.425D+01\n")]
    [InlineData("   u     v\n 1.5    -2\n   3 \t4.25\n")]
    [InlineData("u v\n1,5 -2\n3 4,25\n")]
    [InlineData("# u v\n1.5 -2\n# paused at 12 00\n3 4.25\n")]
    [InlineData("\" u \", \"v\"\n\"1,5\", \"-2\"\n\"3\", \"4,25\"\n")]
    [InlineData("u,v,,\n1.5,-2, \n,,,\n\n3,4.25,,\n,,,\n")]
    [InlineData("sep=;\nu;v\n1.5;-2\n3;4.25\n")]
    [InlineData("Bench 4, Monday\nGain,10\nPoints,2\n\nu,v\n1.5,-2\n3,4.25\nEnd of data\n")]
    [InlineData("The 12\" rig\nu,v\n1.5,-2\n3,4.25\n")]
    [InlineData("u,v\nmV,°C\n1.5,-2\n3,4.25\n")]
    [InlineData("Rig,\nu,v\n[l/h],[-]\n1.5,-2\nu,v\n3,4.25\n")]
    [InlineData("\"Mode =\",\"AC\"\nu,v\n1.5,-2\n3,4.25\n")]
    public void The_same_table_is_read_however_it_is_written(string text)
    {
        FileTable table = Read(text);

        Assert.Equal("u|v", NamesOf(table.Columns));
        Assert.Equal([1.5, 3], ValuesOf(table, 0));
        Assert.Equal([-2, 4.25], ValuesOf(table, 1));
    }

    [Theory]
    [InlineData("1.5,2\n3,4\n", "column1|column2")]
    [InlineData("\"u\",\"v\"\n\"1\",1.5,2\n\"2\",3,4\n", "column1|u|v")]
    [InlineData("u\nfirst 1.5\nsecond 3\n", "column1|u")]
    [InlineData("u,u,v\n1,2,3\n4,5,6\n", "u#1|u#2|v")]
    [InlineData("850,852,854,fat\n1.5,2,3,4\n4,5,6,7\n", "850|852|854|fat")]
    [InlineData(",0,1,2\n0,.5,2,3\n1,.5,2,3\n2,.5,2,3\n", "column1|0|1|2")]
    [InlineData("\"Temp,\n\"\"in\"\"\",v\n1,2\n3,4\n", "Temp, \"in\"|v")]
    [InlineData("Time (s)  U [V]\n0 2\n1 4\n", "Time (s)|U [V]")]
    [InlineData("A run on the bench\n0 2\n1 4\n", "column1|column2")]
    [InlineData("Gain,1,2\nsite,u,v\nnorth,1,2\nsouth,3,4\n", "site|u|v")]
    [InlineData("Serial,1234\nwhen,u\n2020-01-01 12:00,1\n2020-01-01 12:01,2\n", "when|u")]
    [InlineData("u,v,note\n1,2,\n3,4,5\" pipe\n5,6,7\" pipe\n", "u|v|note")]
    public void Every_column_gets_a_name_of_its_own(string text, string names) =>
        Assert.Equal(names, NamesOf(Read(text).Columns));

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("windows-1252", false)]
    public void Names_survive_each_encoding(string name, bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string path = Write("t.csv", [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("Höhe,€\n1,2\n")]);

        Assert.Equal("Höhe|€", NamesOf(FileTable.Read(path, Defaults).Columns));
    }

    [Fact]
    public void Another_code_page_is_read_when_it_is_named()
    {
        string path = Write("t.csv", CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("ток,v\n1,2\n"));

        Assert.Equal("ток|v", NamesOf(FileTable.Read(path, Defaults with { Encoding = "windows-1251" }).Columns));
    }

    [Theory]
    [InlineData("u,v\n\"1,234.5\",1\n", 1234.5)]
    [InlineData("u;v\n1.234,5;1\n", 1234.5)]
    [InlineData("u;v\n1\u00A0234,5;1\n", 1234.5)]
    [InlineData("u;v\n1.234;0,5\n", 1234)]
    [InlineData("u;v\n1,234;1\n", 1.234)]
    [InlineData("u;v\n1.360E+03;0,5\n2,5;1,5\n", 1360)]
    [InlineData("u\tv\n1.234\t1\n", 1.234)]
    public void Thousands_are_told_from_fractions(string text, double first) =>
        Assert.Equal(first, Read(text).Columns[0].At(0));

    [Theory]
    [InlineData("u\tv\n1,234\t1\n", 1234, 1.234)]
    [InlineData("u;v\n1.234;1\n987;2\n", 1.234, 1234)]
    [InlineData("u;v\n1,234;0,5\n987;2\n", 1234, 1.234)]
    public void A_number_that_reads_two_ways_needs_the_decimal_option(string text, double withPoint, double withComma)
    {
        Refused(() => Read(text), "row 2", "--decimal");
        Assert.Equal(withPoint, Read(text, Defaults with { Decimal = "point" }).Columns[0].At(0));
        Assert.Equal(withComma, Read(text, Defaults with { Decimal = "," }).Columns[0].At(0));
    }

    [Fact]
    public void A_decimal_comma_is_found_after_thousands_of_whole_numbers() =>
        Assert.Equal(
            0.5, Read("u\tv\n" + string.Concat(Enumerable.Repeat("0\t0\n", 3000)) + "0,5\t1\n").Columns[0].At(3000));

    [Fact]
    public void Options_overrule_what_is_detected()
    {
        Assert.Equal("10|20", NamesOf(Read("title\n10,20\nV,V\n1,2\n", Defaults with { HeaderRow = 2 }).Columns));
        Assert.Equal([1], ValuesOf(Read("title\n10,20\nV,V\n1,2\n", Defaults with { HeaderRow = 2 }), 0));
        Assert.Equal("column1|column2", NamesOf(Read("u,v\n1,2\n", Defaults with { HeaderRow = 0 }).Columns));
        Assert.Equal([1.5, 2.5], ValuesOf(Read("1,5\n2,5\n", Defaults with { Delimiter = ";" }), 0));
    }

    [Fact]
    public void Gaps_are_not_numbers_and_not_text()
    {
        FileTable table = Read("u,v\n,1\nNaN,2\nNA,3\n#DIV/0!,4\n7,5\n8,6\n");

        Assert.Equal([double.NaN, double.NaN, double.NaN, double.NaN, 7, 8], ValuesOf(table, 0));
        Assert.Equal(0, table.Columns[0].Texts);
    }

    [Fact]
    public void A_stray_quote_swallows_no_row() =>
        Assert.Equal([1, 3, 5], ValuesOf(Read("u,note\n1,5\" pipe\n3,none\n5,7\" pipe\n"), 0));

    [Fact]
    public void Settings_beside_the_first_rows_hide_none_of_them() =>
        Assert.Equal([5, 6, 7, 8], ValuesOf(Read("Length,4,,0.1,5\nSource,CH1,,0.2,6\n,,,0.3,7\n,,,0.4,8\n"), 4));

    [Fact]
    public void The_segments_of_a_LabVIEW_file_are_joined()
    {
        const string Segment =
            "Channels\t2\nSamples\t1\t1\nDelta_X\t1\t1\n***End_of_Header***\nX_Value\tu\tv\tComment\n";
        FileTable table = Read($"LabVIEW Measurement\t\nWriter_Version\t2\n{Segment}\t0,5\t2\n{Segment}\t3\t4\tlate\n");

        Assert.Equal("X_Value|u|v|Comment", NamesOf(table.Columns));
        Assert.Equal([0.5, 3], ValuesOf(table, 1));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("u,v\n", "no rows of numbers")]
    [InlineData("u,v\n1,2\n3,4\n5,1,000\n7,8\n", "row 4 has 3 cells")]
    [InlineData("\u007FELF\0\0\0\0", "is not text")]
    public void What_is_no_table_is_refused(string text, string phrase) => Refused(() => Read(text), phrase);
}
