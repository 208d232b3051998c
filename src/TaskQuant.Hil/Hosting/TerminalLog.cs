using Microsoft.Extensions.Logging;
using TaskQuant.Formats;

namespace TaskQuant.Hil;

/// <summary>Log lines as plain sentences on standard error, above the progress bar if there is one.</summary>
/// <param name="journal">Start each with its syslog priority, as systemd's journal reads it.</param>
internal sealed class TerminalLog(bool journal = false) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception,
        Func<TState, Exception?, string> formatter) =>
        Terminal.Note(Prefix(logLevel) + Wording.OneLine($"{formatter(state, exception)} {exception}"));

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose()
    {
    }

    private string Prefix(LogLevel level) => level switch
    {
        >= LogLevel.Error => journal ? "<3>" : "Error: ",
        LogLevel.Warning => journal ? "<4>" : "Warning: ",
        _ => journal ? "<6>" : "",
    };
}
