using System.CommandLine;
using TaskQuant;
using TaskQuant.Hil;

Console.SetError(new UnfailingWriter(Console.Error));
try
{
    // A word that starts with @ is a name like any other.
    ParseResult parsed = CommandLine.Root().Parse(
        args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
    return parsed.Errors.Count > 0 ? throw new InputException(Usage.Explain(parsed)) : Help.Invoke(parsed);
}
catch (Exception error)
{
    return Exit.Of(error);
}
