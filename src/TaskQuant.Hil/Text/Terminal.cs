using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;

namespace TaskQuant.Hil;

/// <summary>Results go to standard output; notes and progress go to standard error.</summary>
internal static class Terminal
{
    /// <summary>While a progress bar shows, notes go through this to stay above it.</summary>
    public static Action<string>? AboveBar { get; private set; }

    public static void Print(IEnumerable<string> lines) =>
        Console.Out.Write(string.Concat(lines.Select(line => Wording.Printable(line) + "\n")));

    public static void Print(JsonNode json) => PrintJson(writer => json.WriteTo(writer));

    /// <summary>An item at a time, so that the array need not fit in memory.</summary>
    public static void PrintArray(IEnumerable<JsonNode> items) => PrintJson(writer =>
    {
        writer.WriteStartArray();
        foreach (JsonNode item in items)
        {
            item.WriteTo(writer);
            writer.Flush();
        }

        writer.WriteEndArray();
    });

    public static void Note(string line) => (AboveBar ?? Console.Error.WriteLine)(Wording.Printable(line));

    /// <summary>Does some work under a progress bar, which shows only on a terminal.</summary>
    public static T WithProgress<T>(Func<ProgressBar, T> work) =>
        Console.IsErrorRedirected ? work(new ProgressBar((_, _) => { })) : UnderBar(work);

    private static void PrintJson(Action<Utf8JsonWriter> write)
    {
        using Stream output = Console.OpenStandardOutput();
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(output, options))
            write(writer);
        output.Write("\n"u8);
    }

    private static T UnderBar<T>(Func<ProgressBar, T> work)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        });

        // The bar hides the cursor, and a signal may end the program before the bar can show it again.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => console.Cursor.Show());
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => console.Cursor.Show());
        AboveBar = line => console.WriteLine(line);
        try
        {
            ProgressColumn[] columns =
                [new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn()];
            return console.Progress().Columns(columns).AutoClear(true).Start(context =>
            {
                ProgressTask bar = context.AddTask("Starting", maxValue: 1);
                return work(
                    new ProgressBar((label, share) => (bar.Description, bar.Value) = (Markup.Escape(label), share)));
            });
        }
        finally
        {
            AboveBar = null;
        }
    }
}

internal sealed class ProgressBar(Action<string, double> show) : IRunListener
{
    public void Show(string label, double share) => show(label, share);

    public void Progress(RunStage stage, double share) => show(stage.ToString(), share);
}
