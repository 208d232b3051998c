namespace TaskQuant.Formats.Tests;

public sealed class ColumnChoiceTests : Sandbox
{
    private const string Text = "site,a1,a2,1,\"Temp, C\",t,T,dup,dup,s\nx,5,2,3,4,5,6,7,8,9\ny,1,1,1,1,1,1,1,1,1\n";

    [Theory]
    [InlineData("a2, A1", "a2|a1")]
    [InlineData("a*,a1", "a1|a2")]
    [InlineData("2,1", "a1|1")]
    [InlineData("site..a2", "a1|a2")]
    [InlineData("7..10", "T|dup#8|dup#9")]
    [InlineData("Temp, C,T", "Temp, C|T")]
    [InlineData("dup#9", "dup#9")]
    public void Columns_are_chosen_by_name_pattern_position_or_range(string list, string names) =>
        Assert.Equal(names, NamesOf(ColumnChoice.Of(Read(Text), list, "s").Inputs));

    [Theory]
    [InlineData("stie", "Did you mean 'site'")]
    [InlineData("b*", "no column 'b*'")]
    [InlineData("11", "from 1 to 10")]
    [InlineData("dup", "position: 8, 9")]
    [InlineData("a2..a1", "Swap")]
    public void A_choice_that_cannot_be_met_says_why(string list, string phrase) =>
        Refused(() => ColumnChoice.Of(Read(Text), list, "s"), "--inputs", phrase);

    [Fact]
    public void An_index_or_a_time_is_an_input_only_when_asked_for()
    {
        FileTable table = Read("step,t_ms,Time (s),T,day of week,spare,s\n" + string.Concat(
            Enumerable.Range(0, 12).Select(i => $"{3 * i},{i * i},{i % 5},{i * 7 % 5},Monday,,{i % 3}\n")));
        var choice = ColumnChoice.Of(table, null, "s");

        Assert.Equal("T", NamesOf(choice.Inputs));
        Assert.Contains(
            "Columns left out: step, t_ms, Time (s) (index or time); day of week (text or dates); spare (empty)",
            choice.Describe());
        Assert.Equal("step", NamesOf(ColumnChoice.Of(table, "step", "s").Inputs));
    }

    [Fact]
    public void Only_gaps_in_chosen_columns_drop_a_row_and_a_total_is_no_frame()
    {
        FileTable table = Read("id,u,v,s\n1,1,,1\n2,-200.0,2,2\n3,3,3,\n4,4,4,4\n5,5,5,5\nTotal,13,14,12\n");
        var rows = CompleteRows.Of(table, ColumnChoice.Of(table, "u", "s"), Defaults with { Missing = ["-200"] });

        Assert.Equal([1, 4, 5], rows.Take(..).Targets);
        Assert.Contains("3 rows used, 2 dropped for a missing value (most often in column 'u'), "
            + "1 as totals or statistics (row 7)",
            rows.Description);
    }

    [Theory]
    [InlineData("OVER", "holds 'OVER'")]
    [InlineData("-inf", "is infinite")]
    public void A_cell_that_is_no_finite_number_is_named_unless_it_marks_a_gap(string cell, string phrase)
    {
        CompleteRows Rows(params string[] missing)
        {
            TaskOptions options = Defaults with { Missing = missing };
            FileTable table = Read($"u,s\n\n{cell},1\n2,2\n3,3\n", options);
            return CompleteRows.Of(table, ColumnChoice.Of(table, null, "s"), options);
        }

        Refused(() => Rows(), "row 3, column 'u'", phrase, "--missing");
        Assert.Equal([1, 2], Rows(cell).Indices);
    }

    [Fact]
    public void A_variables_name_is_all_its_columns_whichever_way_it_lies()
    {
        Variable[] variables =
            [new("fs", [], [1e3]), new("X", [2, 3], [1, 2, 3, 4, 5, 6]), new("s", [1, 3], [7, 8, 9])];
        FileTable table = ArrayTable.Of("w.mat", variables, Defaults with { Targets = "s" });
        var rows = CompleteRows.Of(table, ColumnChoice.Of(table, "X", "s"), Defaults);

        Assert.Equal([1, 4, 2, 5, 3, 6], rows.Take(..).Inputs);
        Refused(() => ColumnChoice.Of(table, "fs", "s"), "fs is 1×1", "3 rows");
    }
}
