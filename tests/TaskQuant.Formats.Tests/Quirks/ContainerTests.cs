using System.Text;

namespace TaskQuant.Formats.Tests;

public sealed class ContainerTests : QuirkSandbox
{
    private static string Text => "u,v,s\n" + Lines();

    [Fact]
    public void Old_and_strict_workbooks_are_read()
    {
        IsTheTable(From(XlsSample.Of(Text)));
        IsTheTable(From(Samples.Strict(Samples.Workbook(("Sheet", Samples.Sheet(Text))))));
    }

    [Fact]
    public void Gzip_is_read_in_one_member_or_several_but_not_cut_short()
    {
        byte[] text = Encoding.UTF8.GetBytes(Text), packed = Samples.Gzip(text);

        IsTheTable(From(packed));
        IsTheTable(From([.. Samples.Gzip(text[..100]), .. Samples.Gzip(text[100..])]));
        Assert.All(
            Enumerable.Range(2, packed.Length - 2), length => Refused(() => From(packed[..length]), "cut short"));
    }

    [Fact]
    public void An_ARFF_file_gives_its_attributes_as_names()
    {
        const string Top = "% Rig 4,1,2\n@relation rig\n\n@attribute u numeric\n@ATTRIBUTE 'v far' REAL\n"
            + "@attribute s real\n@attribute kind {a, b}\n@data\n";

        IsTheTable(Rows($"{Top}{Lines("{1},{2},{3},a")}% end\n1,?,2,b\n"), "u, v far", "1 dropped for a missing value");
        Refused(() => Rows(Top + "{0 1.5, 2 3}\n"), "sparse ARFF");
    }

    [Theory]
    [InlineData(1, 8, false, "C040")]
    [InlineData(1, 16, false, "004000C0")]
    [InlineData(1, 24, true, "0000400000C0")]
    [InlineData(1, 32, false, "00000040000000C0")]
    [InlineData(3, 32, true, "0000003F000000BF")]
    [InlineData(3, 64, false, "000000000000E03F000000000000E0BF")]
    public void A_WAV_files_channels_are_shares_of_full_scale(int format, int bits, bool extensible, string frame)
    {
        byte[] wave = Samples.Wave(format, bits, 2, Convert.FromHexString(frame + frame + frame), extensible);

        FileTable table = FileTable.Read(Write("a.wav", wave), Defaults);
        FileTable cut = FileTable.Read(Write("b.wav", wave[..^2]), Defaults);

        Assert.Equal("ch1|ch2", NamesOf(table.Columns));
        Assert.Equal([0.5, 0.5, 0.5, -0.5, -0.5, -0.5], [.. ValuesOf(table, 0), .. ValuesOf(table, 1)]);
        Assert.Equal(2, cut.Rows);
        Assert.Contains("cut short", Assert.Single(cut.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void Formats_that_are_not_read_are_named()
    {
        Refused(() => From([.. "PAR1"u8, 0x15, 4, 0]), "Parquet", "CSV");
        Refused(() => From([.. "TDSm"u8, 14, 0, 0, 0]), "TDMS", "CSV");
        Refused(() => From(Samples.Zip(("mimetype", [1]), ("content.xml", [1]))), ".ods", ".xlsx");
        Refused(() => From(Samples.Wave(7, 8, 1, [1, 2])), "compressed WAV", "PCM");
    }

    private CompleteRows From(byte[] file) =>
        Recording.Read(new TaskOptions { Task = Write("rig", file), Targets = "s" });
}
