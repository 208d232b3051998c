using System.CommandLine;
using TaskQuant;
using TaskQuant.Hil;

var root = new RootCommand(
    "Task-based quantization with a board in the loop: design, program, stream, decode, compare.")
{
    RunCommand.Create(),
    DesignCommand.Create(),
    SweepCommand.Create(),
    CalibrateCommand.Create(),
    BoardsCommand.Create(),
    EmulateCommand.Create(),
    ServeCommand.Create(),
    RunsCommand.Create(),
    StoredRunCommands.Report(),
    StoredRunCommands.Export(),
    StoredRunCommands.Replay(),
};

// A word that starts with @ is a name like any other, and signals are the host's business.
ParseResult parsed = root.Parse(
    args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
return Exit.Guarded(() => parsed.Errors.Count > 0
    ? throw new InputException(Usage.Explain(parsed))
    : parsed.Invoke(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }));
