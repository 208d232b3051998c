using System.CommandLine;
using TaskQuant.Bench;
using TaskQuant.Boards;
using TaskQuant.Formats;
using TaskQuant.Results;
using TaskQuant.Theory;

namespace TaskQuant.Hil;

internal static class DesignCommand
{
    public static Command Create() => SettingsCommand.Create(
        "design",
        "Only design: for exact weights, or with --board for that board's words. --out writes .json, .npz or .mat.",
        Topic.Task | Topic.Design,
        [nameof(Settings.MaxMse), nameof(Settings.Board), nameof(Settings.Out), nameof(Settings.Json)],
        (source, _) => Execute(source.Load()));

    private static int Execute(Settings settings)
    {
        Origin ofBits = settings.OriginOf(nameof(Settings.Bits));
        Origin ofMse = settings.OriginOf(nameof(Settings.MaxMse));
        if (ofBits == ofMse && ofBits != Origin.Default)
            throw new InputException("--max-mse finds the bits, so it cannot go with --bits: give one of them.");
        if (settings.Out is not null)
            DesignFile.CheckEnding(settings.Out);

        (EstimationTask task, IReadOnlyList<string> summary) = settings.LoadTask();
        Terminal.Notes(summary);
        (Design design, BoardDesign? plan) = Make(task, settings, ofMse > ofBits ? settings.MaxMse : null);
        string[] findings = [.. plan is null ? [] : Remarks.OnFit(plan, design, live: false), .. task.Notes];
        if (settings.Out is not null)
            DesignFile.Write(design, settings.Out);

        if (settings.Json)
        {
            var json = DesignFile.ToJson(design);
            json["findings"] = RunJson.Sentences(findings);
            Terminal.Print(json);
        }
        else
        {
            Terminal.Print(Figure.Table(Rows(task, design, settings, findings)));
        }

        return Exit.Done;
    }

    /// <summary>The design, and with --board the plan that it came from.</summary>
    private static (Design, BoardDesign?) Make(EstimationTask task, Settings settings, double? maxMse)
    {
        BoardDesigner? forBoard = settings.Board is null ? null : Greet(task, settings);
        var plans = new Dictionary<int, BoardDesign>();
        Design AtBudget(int bits)
        {
            DesignRequest request = settings.Request() with { Bits = bits };
            return forBoard is null ? Designer.Design(task, request) : (plans[bits] = forBoard.Design(request)).Nominal;
        }

        Design design = maxMse is double most
            ? BudgetSearch.Fewest(task, AtBudget, most, forBoard?.Limits ?? new())
            : AtBudget(settings.Budget());
        return (design, plans.GetValueOrDefault(design.Bits));
    }

    private static BoardDesigner Greet(EstimationTask task, Settings settings)
    {
        using Board board = settings.Address().Open(CancellationToken.None);
        return new BoardDesigner(task, board.Description);
    }

    private static string[][] Rows(EstimationTask task, Design design, Settings settings, string[] findings) =>
    [
        .. DesignText.Heading(task, design),
        ["Hardware", design.Hardware],
        ["Weights", settings.Board is null ? "exact; --board fits them to a board" : $"as {settings.Board} holds them"],
        .. new[] { settings.Out }.OfType<string>().Select(path => new[] { "Written to", path }),
        [],
        DesignText.Mmse(task),
        ["Distortion", "", "what quantization adds to that"],
        .. DesignText.Predictions(design.Prediction),
        ["MSE", Figure.Of(design.Mse), "predicted"],
        .. findings.Select(finding => new[] { "Finding", finding }),
    ];
}
