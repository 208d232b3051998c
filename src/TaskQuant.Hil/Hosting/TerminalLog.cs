using Microsoft.Extensions.Logging;

namespace TaskQuant.Hil;

/// <summary>Log lines as plain sentences on standard error, above the progress bar if there is one.</summary>
internal sealed class TerminalLog : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Terminal.Note((logLevel >= LogLevel.Warning ? "Warning: " : "") + formatter(state, exception));

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose()
    {
    }
}
