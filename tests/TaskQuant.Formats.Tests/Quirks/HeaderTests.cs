namespace TaskQuant.Formats.Tests;

public sealed class HeaderTests : QuirkSandbox
{
    [Theory]
    [InlineData("\"u\" \"v\" \"s\"", "\"{0}7\" {1} {2} {3}")]
    [InlineData("u\tv\ts", "{0}\t{1}\t{2}\t{3}")]
    [InlineData("u,v,s", "car{0},{1},{2},{3}")]
    [InlineData("u,v,s,kind", "{0},{1},{2},{3},setosa")]
    [InlineData("time u v s", "{0} {0}.5 {1} {2} {3}")]
    [InlineData("time u v s", "2020-01-01 12:00:{0:00} {1} {2} {3}")]
    [InlineData("time,u,v,s", "{0}.5,{1},{2},{3},{4}")]
    [InlineData("sample;u;v;s", "S{0};{1};{2};{3};{4}")]
    [InlineData("u,v,s", "{1},{2},{3},ok")]
    [InlineData("u,v,s", "{1},{2},{3},{4},{4}")]
    public void A_short_header_is_placed_by_what_the_first_column_holds(string header, string line) =>
        IsTheTable(Rows($"{header}\n{Lines(line)}"));

    [Theory]
    [InlineData("{1},{2},{3},{4}", "last", 0)]
    [InlineData("{4},{1},{2},{3}", "first", 0)]
    [InlineData("{1},{2},{3},{4}", "last", 5)]
    [InlineData("{4},{1},{2},{3}", "first", 20)]
    public void Without_evidence_the_unnamed_column_must_be_named(string line, string end, int from)
    {
        string text = "u,v,s\n" + Lines(rows: ..from) + Lines(line, from..);

        Refused(() => Rows(text), $"row {from + 2} has 4 cells", "--unnamed last", "--unnamed first");
        IsTheTable(
            Rows(text, Defaults with { Unnamed = end }),
            from == 0 ? "(no name in the header)" : "Left out: the unnamed cells");
    }

    [Theory]
    [InlineData("name,1,2,3", "S{0},{1},{2},{3}", "3")]
    [InlineData("900,902,904", "{1},{2},{3}", "904")]
    [InlineData("850nm,900nm,s", "{1},{2},{3}", "s")]
    [InlineData("u,v,true", "{1},{2},{3}", "true")]
    [InlineData("Strain,,s\nu,v,", "{1},{2},{3}", "s")]
    public void Names_may_be_numbers_or_stand_in_two_rows_and_may_come_again(string header, string line, string s) =>
        IsTheTable(Rows($"{header}\n{Lines(line, ..9)}{header}\n{Lines(line, 9..)}", Defaults with { Targets = s }));

    [Fact]
    public void A_first_row_that_may_be_names_or_data_is_asked_about()
    {
        TaskOptions third = Defaults with { Targets = "3" };

        Refused(() => Rows("1.5,OVER,0.25\n" + Lines(), third), "row 1", "--missing 'OVER'", "--header-row 1");
        IsTheTable(Rows("1.5,OVER,0.25\n" + Lines(), third with { Missing = ["OVER"] }));
        Refused(() => Rows("410,435,485,590\n" + Lines("{1},{2},{3},{4}"), third), "may be names or data");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void A_later_header_is_followed_by_name(int at) =>
        IsTheTable(Rows($"u,v,s\n{Lines(rows: ..at)}s,u,v\n{Lines("{3},{1},{2}", at..)}"), "matched by name");

    [Theory]
    [InlineData("u,v,s", "{1},{2},{3}", "w,u,v,s", "{4},{1},{2},{3}")]
    [InlineData("u,w,v,s", "{1},{4},{2},{3}", "u,v,s", "{1},{2},{3}")]
    [InlineData("# u v s", "{1} {2} {3}", "# u v w s", "{1} {2} {4} {3}")]
    public void A_column_that_only_a_part_has_is_asked_about(string one, string above, string other, string below)
    {
        string text = $"{one}\n{Lines(above, ..8)}{other}\n{Lines(below, 8..)}";

        Refused(() => Rows(text), "'w'", "row 10", "--inputs 'u,v'");
        IsTheTable(Rows(text, Defaults with { Inputs = "u,v" }));
    }

    [Theory]
    [InlineData("u,v,s\nV,V,N", "u,v,s\nmV,mV,N")]
    [InlineData("u,v,s\nV,V,N", "V,mV,N")]
    [InlineData("u,v,s\nlux,lux,N", "u,v,s\nklx,klx,N")]
    [InlineData("u,v,s", "mV,mV,N")]
    [InlineData("u (V),v,s", "u (mV),v,s")]
    [InlineData("# units: V\nu,v,s", "# units: mV")]
    [InlineData("u,v,s", "\nmin,max,mean")]
    public void Where_units_change_or_another_table_starts_a_part_must_be_chosen(string header, string change)
    {
        int first = header.Split('\n').Length + 1;
        string text = $"{header}\n{Lines()}{change}\n{Lines("{4},{4},{4}", ..6)}";
        string rows = $"{first}..{first + Count - 1}";

        Refused(() => Rows(text), $"give --rows {rows} for 24 rows");
        Refused(() => Rows(text, Defaults with { SkipBadRows = true }), "--rows");
        IsTheTable(Rows(text, Defaults with { Rows = rows }), "outside --rows");
    }

    [Theory]
    [InlineData("a,b,c", "{4},{4},{4}")]
    [InlineData("a,b,c,d,e", "{4},{4},{4},{4},{4}")]
    public void The_rows_of_a_later_table_come_with_its_own_header(string header, string line)
    {
        string text = $"{header}\n{Lines(line, ..20)}\nu,v,s\n{Lines()}";

        Refused(() => Rows(text), "row 23", "--rows 24..47");
        IsTheTable(Rows(text, Defaults with { Rows = "24.." }));
    }

    [Fact]
    public void Files_that_were_run_together_are_one_table()
    {
        const string Top = "Rig 4\nScale =,{0},2,2\ntime,u,v,s\ns,V,V,N\n", Line = "{0}.5,{1},{2},{3}";

        IsTheTable(Rows(string.Format(Top, 1) + Lines(Line, ..12) + string.Format(Top, 5) + Lines(Line, 12..)),
            "The file has 32 rows: 24 of data, 2 above the data (from row 1), 2 of header, 2 of text (from row 17)");
    }

    [Theory]
    [InlineData("u,v,s", "", false)]
    [InlineData("x,v,s", "", false)]
    [InlineData("u,v,s", "", true)]
    [InlineData("u,v,s,kind", ",setosa", true)]
    [InlineData(",u,v,s", "", true)]
    public void Row_numbers_may_have_gaps_or_be_shuffled(string header, string end, bool shuffled) => IsTheTable(Rows(
        $"{header}\n" + string.Concat(Enumerable.Range(0, Count).Select(i =>
            $"{1 + (shuffled ? (7 * i + 3) % Count : i * i / 9 + i)},{U[i]},{V[i]},{S[i]}{end}\n"))));

    [Fact]
    public void Settings_may_stand_between_the_names_and_the_units() => IsTheTable(
        Rows("time,u,v,s\nRange,10,20,1\nUnit,V,V,N\n" + Lines("2024-03-01T10:00:{0:00},{1},{2},{3}")));
}
