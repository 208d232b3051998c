using System.Xml;
using System.Xml.Linq;
using TaskQuant.Formats;

namespace TaskQuant.Results;

/// <summary>A run as one JUnit test case: a failed verdict is a failure, and a broken procedure is an error.</summary>
internal static class JUnit
{
    /// <param name="lines">What the run printed.</param>
    public static void Write(string path, RunSummary run, TimeSpan elapsed, IEnumerable<string> lines)
    {
        string findings = string.Join('\n', run.Findings), first = run.Cause;
        XElement? outcome =
            run.BoardFailed ? Outcome("error", first, findings)
            : run.VerdictFailed ? Outcome("failure", first, findings)
            : !run.Finished ? Outcome("error", "The run was interrupted.", findings)
            : run.Achieved is null ? Outcome("skipped", "No frame was scored, so there is no verdict.", findings)
            : null;
        Write(path, run.Task, run.Board, elapsed, outcome, string.Join('\n', lines));
    }

    /// <summary>For a run that an error ended before it had a result.</summary>
    public static void Write(string path, string task, string board, TimeSpan elapsed, Exception error) =>
        Write(path, task, board, elapsed, Outcome("error", error.Message, error.Message), "");

    private static void Write(
        string path, string task, string board, TimeSpan elapsed, XElement? outcome, string output)
    {
        XAttribute Count(string attribute, string kind) => new(attribute, outcome?.Name == kind ? 1 : 0);
        var time = new XAttribute("time", $"{elapsed.TotalSeconds:0.000}");
        var suite = new XElement(
            "testsuite", new XAttribute("name", "taskquant"), new XAttribute("tests", 1),
            Count("failures", "failure"), Count("errors", "error"), Count("skipped", "skipped"), time,
            new XElement(
                "testcase", new XAttribute("classname", "taskquant"),
                new XAttribute("name", Legal($"{task} on {board}")),
                time, outcome, new XElement("system-out", Legal(output))));
        OutputFile.Replace(path, new XDocument(new XElement("testsuites", suite)).Save);
    }

    private static XElement Outcome(string kind, string message, string details) =>
        new(kind, new XAttribute("message", Legal(message)), Legal(details));

    // XML has no way to write most control characters, escaped or not.
    private static string Legal(string text) => string.Concat(
        text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? $"{rune}" : " "));
}
