namespace TaskQuant.Formats.Tests;

public sealed class RowTests : QuirkSandbox
{
    private const string Named = "S{0},{1},{2},{3}";

    [Theory]
    [InlineData("Total", "Mean", "Max")]
    [InlineData("Yhteensä", "Keskiarvo", "max.")]
    [InlineData("", "", "Maximum:")]
    public void Rows_of_statistics_are_known_by_their_numbers(string sum, string mean, string most) => IsTheTable(
        Rows("id,u,v,s\n" + Lines(Named) + Row(sum, Enumerable.Sum) + Row(mean, Enumerable.Average)
            + Row(most, Enumerable.Max)), "3 dropped as totals or statistics (from row 26)");

    [Fact]
    public void Subtotals_are_dropped_too() => IsTheTable(Rows(
        "id,u,v,s\n" + Lines(Named, ..6) + Row("Mean", values => values.Take(6).Average())
        + Lines(Named, 6..) + Row("Mean", values => values.Skip(6).Average())), "2 dropped as totals");

    [Fact]
    public void What_pandas_describes_is_dropped_whole()
    {
        string[] labels = ["count", "mean", "std", "min", "25%", "50%", "75%", "max"];

        IsTheTable(Rows($",u,v,s\n{Lines("{0},{1},{2},{3}")}{string.Concat(labels.Select(it => it + ",1,2,3\n"))}"));
    }

    [Theory]
    [InlineData("1,5;2,5;3,5")]
    [InlineData("1.5|2.5|3.5")]
    public void Rows_in_another_notation_are_not_passed_over_as_text(string line)
    {
        string text = "u;v;s\n" + Lines("{1};{2};{3}") + Lines(line, ..6);

        Refused(() => Rows(text), "row 26", "--skip-bad-rows");
        IsTheTable(Rows(text, Defaults with { SkipBadRows = true }), "6 dropped by --skip-bad-rows");
    }

    [Fact]
    public void An_unknown_row_after_the_totals_is_asked_about() =>
        Refused(() => Rows($"id,u,v,s\n{Lines(Named)}{Row("Sum", Enumerable.Sum)}Skew,1,2,3\n"), "--rows 2..25");

    [Theory]
    [InlineData("sample", "Max", "N")]
    [InlineData("sample", "5% blend", "Pure")]
    [InlineData("sample", "101", "QC")]
    [InlineData("rating", "Good", "Average")]
    [InlineData("well", "1A", "A1")]
    [InlineData("well", "A1", "#12")]
    public void A_sample_is_data_whatever_it_is_called(string heading, string most, string last) => IsTheTable(Rows(
        $"{heading},u,v,s\n{Lines(most + ",{1},{2},{3}", ..20)}{Lines(last + ",{1},{2},{3}", 20..)}"), "none dropped");

    [Theory]
    [InlineData("1.2345,2.3456,1")]
    [InlineData("1.2345,2.3456,1.234")]
    [InlineData("1.2345,2.3456,-")]
    [InlineData("1.2345,2.3456,1.2e")]
    [InlineData("1.2345,2.")]
    [InlineData("1.2345,2.3456,1.2\0\0\0")]
    public void A_last_line_that_is_cut_short_is_dropped_and_named(string line) =>
        IsTheTable(Rows($"u,v,s\n{Lines()}{line}"), "1 dropped as a last line cut short (row 26)");

    [Fact]
    public void A_whole_last_line_needs_no_line_end() => IsTheTable(Rows("u,v,s\n" + Lines().TrimEnd()));

    [Theory]
    [InlineData("{1},{2},{3} # moved 2 cm, twice")]
    [InlineData("{1},{2},{3}#moved")]
    [InlineData("{1},{2},{3} ; moved")]
    [InlineData("{1},{2},{3}, // moved")]
    [InlineData("{1},{2},{3},moved")]
    [InlineData("{1},{2},{3},,gain,2.5")]
    [InlineData("\0\0\0{1},{2},{3}")]
    public void What_stands_beside_a_whole_row_is_passed_over_and_counted(string line) =>
        IsTheTable(Rows($"u,v,s\n{Lines(rows: ..5)}{Lines(line, 5..6)}{Lines(rows: 6..)}"), "Passed over");

    [Theory]
    [InlineData("1.5,0.513.25,1,2", "has 4 cells")]
    [InlineData("1.5,2\0\0\0.5,1", "zero bytes")]
    [InlineData("1.5,2.5 °F,1", "same unit")]
    public void A_damaged_row_is_refused_or_skipped_and_counted(string line, string cause)
    {
        string text = $"u,v,s\n{Lines("{1},{2} °C,{3}", ..5)}{line}\n{Lines("{1},{2} °C,{3}", 5..)}";

        Refused(() => Rows(text), "row 7", cause, "--skip-bad-rows");
        IsTheTable(Rows(text, Defaults with { SkipBadRows = true }), "1 dropped by --skip-bad-rows (row 7)");
    }

    [Theory]
    [InlineData("u,v,s\n", "s")]
    [InlineData("", "3")]
    public void A_stretch_of_narrower_rows_is_asked_about(string header, string target)
    {
        TaskOptions options = Defaults with { Targets = target };
        foreach (string rows in new[] { Lines() + Lines("{1},{3}", ..8), Lines("{1},{3}", ..8) + Lines() })
        {
            Refused(() => Rows(header + rows, options), "2 cells where the table has 3", "--skip-bad-rows");
            IsTheTable(Rows(header + rows, options with { SkipBadRows = true }), "8 dropped");
        }
    }

    [Fact]
    public void A_row_that_lost_a_cell_is_not_used_even_if_its_last_column_is_not() => IsTheTable(
        Rows($"u,v,s,w\n1.5,2.5,3.5\n{Lines("{1},{2},{3},{4}")}", Defaults with { Inputs = "u,v" }), "too few cells");

    [Fact]
    public void One_refusal_names_every_marker()
    {
        string text = $"u,v,s\n{Lines(rows: ..5)}1,OVER,2\nUNDER,1,2\n1,-1.#IND,2\n1,-999,2\n{Lines(rows: 5..)}";

        Refused(() => Rows(text), "give --missing 'OVER' --missing 'UNDER' to drop the 2 such rows");
        IsTheTable(Rows(text, Defaults with { Missing = ["OVER", "UNDER", "-999"] }), "4 dropped for a missing value");
    }

    [Theory]
    [InlineData("0..5", "FIRST..LAST")]
    [InlineData("9..5", "FIRST..LAST")]
    [InlineData("5", "FIRST..LAST")]
    [InlineData("40..50", "has 25 rows")]
    public void Rows_that_cannot_be_are_refused(string rows, string phrase) =>
        Refused(() => Rows("u,v,s\n" + Lines(), Defaults with { Rows = rows }), "--rows", phrase);

    [Theory]
    [InlineData("4.79 5.14 4.9 4.87", 5)]
    [InlineData("0.528 0.348 0.262 0.328", 0)]
    [InlineData("597 462 440 467", 98)]
    [InlineData("18 21 20 19", 9)]
    public void A_short_last_number_is_whole_unless_its_column_is_padded(string above, int last) => Assert.Empty(
        Read($"u,s\n{string.Concat(above.Split(' ').Select((s, i) => $"{U[i]},{s}\n"))}1.5,{last}").Dropped);

    [Theory]
    [InlineData("1.0000 -4.0010-20.1930")]
    [InlineData("4.0010-20.1930 1.0000")]
    [InlineData("1.0000 4.0010120.1930")]
    public void Numbers_that_touch_are_refused(string line)
    {
        string text = $"u v s\n{Lines("{1} {2} {3}", ..5)}{line}\n{Lines("{1} {2} {3}", 5..)}";

        Refused(() => Rows(text), "row 7", "numbers touch", "--skip-bad-rows");
        IsTheTable(Rows(text, Defaults with { SkipBadRows = true }));
    }

    [Fact]
    public void Statistics_need_no_label()
    {
        string Bare(Func<IEnumerable<double>, double> of) => Row("", of)[1..];
        string top = "u,v,s\n" + Lines(), counted = $"{top}24,24,24\n{Bare(Enumerable.Average)}";

        IsTheTable(Rows(counted), "2 dropped as totals");
        IsTheTable(Rows($"{top}{U.Average():F4},{V.Average():F4},{S.Sum():F4}\n"), "1 dropped as totals");
        IsTheTable(Rows($"u,v,s\n{Lines(rows: ..9)}{Bare(all => all.Take(9).Sum())}\n{Lines(rows: 9..)}"));
        Refused(() => Rows($"{counted}0.1,0.2,0.3\n{Bare(Enumerable.Max)}"), "row 28", "--rows 2..25");
    }

    [Theory]
    [InlineData("u,v,s\n", "\nConstants\n1000,1000,1000\n0,0,0\n", "2..25")]
    [InlineData("Gains\n10,20,1\n\nData\n", "", "5..28")]
    public void Rows_that_stand_apart_and_far_off_are_asked_about(string above, string below, string rows)
    {
        TaskOptions options = Defaults with { Targets = "3" };

        Refused(() => Rows(above + Lines() + below, options), $"--rows {rows}");
        IsTheTable(Rows(above + Lines() + below, options with { Rows = rows }));
        IsTheTable(Rows($"u,v,s\n{Lines(rows: ..22)}\nRestarted\n{Lines(rows: 22..)}"));
    }

    private static string Row(string label, Func<IEnumerable<double>, double> of) =>
        $"{label},{of(U):F3},{of(V):F3},{of(S):F3}\n";
}
