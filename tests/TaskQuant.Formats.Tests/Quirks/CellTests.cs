using System.Text.RegularExpressions;

namespace TaskQuant.Formats.Tests;

public sealed class CellTests : QuirkSandbox
{
    [Theory]
    [InlineData("2.5 V;-0.5 V;0", 2.5, -0.5, 0)]
    [InlineData("2,5 kg;-0,5 kg;1 kg", 2.5, -0.5, 1)]
    [InlineData("2.5;515.8m;1.2k", 2.5, 0.5158, 1200)]
    [InlineData("2.5 V;20 mV;3µV", 2.5, 0.02, 3e-6)]
    [InlineData("250m;20m;3m", 250, 20, 3)]
    [InlineData("1.5G;2G;0", 1.5, 2, 0)]
    [InlineData("250m;2k;3m", 0.25, 2000, 0.003)]
    [InlineData("(2.5);1.5;(3)", -2.5, 1.5, -3)]
    [InlineData("(2.5);-1.5;3", double.NaN, -1.5, 3)]
    [InlineData("250 m;20 m;3 m", 250, 20, 3)]
    [InlineData("2 m;20 cm;3 mm", 2, 0.2, 0.003)]
    [InlineData("1e-3 lux;2 lux;3 lux", 0.001, 2, 3)]
    [InlineData("True;FALSE;true", 1, 0, 1)]
    [InlineData("2.5 V;2 A;1.5 V", 2.5, double.NaN, 1.5)]
    [InlineData("25 mV;2;15 mV", 25, double.NaN, 15)]
    [InlineData("0.5;50%;0.25", 0.5, double.NaN, 0.25)]
    public void A_column_is_brought_to_one_unit(string cells, double first, double second, double third) =>
        Assert.Equal(
            [first, second, third], ValuesOf(Read("u;v\n" + cells.Replace(";", ";1\n") + ";1\n"), 0),
            (one, other) => one.Equals(other) || Near(one, other));

    [Theory]
    [InlineData("u v s", "{1} V {2} V {3} N")]
    [InlineData("u v s phase", "{1} {2} {3} A")]
    [InlineData("u,v,s", "12:00:{0:00}.123 -> {1},{2},{3}")]
    [InlineData("u,v,s,file", "{1},{2},{3},run{0}.5.csv")]
    [InlineData("u,v,place,s", "{1},{2},12 #{0},{3}")]
    public void Units_stamps_and_text_stay_apart_from_the_numbers(string header, string line) =>
        IsTheTable(Rows($"{header}\n{Lines(line)}"));

    [Theory]
    [InlineData("<0.01", "{4}", "--missing '<0.01'")]
    [InlineData("SAT", "{0}1", "--missing 'SAT'")]
    [InlineData("T={4}", "T={4}", "numbers inside text")]
    public void A_column_of_readings_is_never_left_out_as_text(string most, string some, string phrase)
    {
        string text = $"u,v,s,w\n{Lines("{1},{2},{3}," + most, ..18)}{Lines("{1},{2},{3}," + some, 18..)}";

        Refused(() => Rows(text), "'w'", "row 2", phrase, "--inputs 'u,v'");
        IsTheTable(Rows(text, Defaults with { Inputs = "u,v" }));
    }

    [Theory]
    [InlineData("Sample Index", 16, true)]
    [InlineData("pkg", 16, true)]
    [InlineData("t_ms", 10, true)]
    [InlineData("drive", 10, false)]
    [InlineData("dac", 16, false)]
    public void A_counter_that_wraps_is_an_index_but_a_sawtooth_is_not(string name, int period, bool isIndex) =>
        Assert.Equal(isIndex, IndexColumns.IsIndex(new Column(2, name, row => row % period), Enumerable.Range(3, 50)));

    [Fact]
    public void Numbers_of_any_length_are_the_very_ones_that_the_runtime_reads()
    {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++)
        {
            string text = ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(12))).ToString($"F{random.Next(16)}");
            Assert.Equal(double.Parse(text), CellReader.Parse(text, '.'));
            Assert.Equal(double.Parse(text), CellReader.Parse(text.Replace('.', ','), ','));
        }
    }

    [Fact]
    public void Notes_beside_a_sheets_table_and_formulas_with_no_result_are_named_as_such()
    {
        string lines = $"u,v,s\n{Lines(rows: ..2)}{Lines("{1},{2},{3},,gain,2.5", 2..3)}{Lines(rows: 3..)}";
        string rows = string.Concat(Enumerable.Range(1, 9).Select(i =>
            $"<row><c r='A{i}'><v>{U[i]}</v></c><c r='B{i}'><f>A{i}*2</f><v/></c><c r='C{i}'><v>{S[i]}</v></c></row>"));
        CompleteRows From(byte[] sheet, string target) => Recording.Read(
            new TaskOptions { Task = Write("b.xlsx", Samples.Workbook(("Sheet", sheet))), Targets = target });

        IsTheTable(From(Samples.Sheet(lines), "s"), "column6 (notes beside the table)");
        Refused(() => From(Samples.SheetOf(rows), "3"), "'column2' holds formulas with no stored result", "--inputs");
        Refused(() => From(Samples.SheetOf(rows), "2"), "formulas with no stored result", "save it");
    }

    [Theory]
    [InlineData("depth (m),v\n")]
    [InlineData("depth,v\n[m],[V]\n")]
    public void The_headers_unit_is_no_prefix(string header) =>
        Assert.Equal([1.5, 2, 0.25], ValuesOf(Read(header + "1.5m,1\n2,1\n0.25m,1\n"), 0));

    [Fact]
    public void Negatives_may_stand_in_brackets() => IsTheTable(
        Rows("u,v,s\n" + Regex.Replace(Lines(), "-([0-9.]+)", "($1)")), "s with numbers in brackets as negative");

    [Theory]
    [InlineData("s")]
    [InlineData("3")]
    public void A_change_of_decimal_mark_is_named(string target)
    {
        string text = $"u;v;s\n{Lines("{1};{2};{3}", ..9)}{Lines("{1};{2};{3}").Replace('.', ',')}";
        TaskOptions options = Defaults with { Targets = target };

        Refused(() => Rows(text, options), "row 2", "decimal mark", "--skip-bad-rows");
        IsTheTable(Rows(text, options with { SkipBadRows = true }), "9 dropped");
    }

    [Fact]
    public void A_change_of_decimal_mark_makes_no_thousands()
    {
        string text = $"u;v;s\n{Lines("{1};{2};{3}")}1.234;2.345;3.456\n{Lines("{1};{2};{3}").Replace('.', ',')}";

        Refused(() => Rows(text, Defaults with { SkipBadRows = true }), "'1.234'", "--rows and --decimal");
        IsTheTable(Rows(text, Defaults with { Rows = "27..", Decimal = "comma" }));
        IsTheTable(Rows(text, Defaults with { Rows = "..25", Decimal = "point" }));
    }

    [Fact]
    public void Decimal_commas_between_commas_are_named() =>
        Refused(() => Rows("u,v,s\n" + Lines().Replace('.', ',')), "decimal commas between commas");
}
