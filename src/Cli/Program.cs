using System.CommandLine;
using Coterie.Cli.Commands;
using Coterie.Cli.Help;
using Coterie.Cli.Output;
using Coterie.Cli.Terminal;
using Coterie.Formats;

namespace Coterie.Cli;

internal static class Program
{
    private static readonly Dictionary<string, Func<Command>> Commands = new()
    {
        ["local"] = () => new LocalCommand(),
        ["detect"] = () => new DetectCommand(),
        ["info"] = () => new InfoCommand(),
        ["convert"] = () => new ConvertCommand(),
        ["generate"] = () => new GenerateCommand(),
        ["evaluate"] = () => new EvaluateCommand(),
        ["compare"] = () => new CompareCommand(),
        ["graphs"] = () => new GraphsCommand(),
        ["jobs"] = () => new JobsCommand(),
        ["keys"] = () => new KeysCommand(),
        ["serve"] = () => new ServeCommand(),
        ["blocks"] = () => new BlocksCommand(),
        ["completion"] = () => new CompletionCommand(),
    };

    /// <param name="firstWord">If it names a command, only that one is built, since the flags of all take long to declare.</param>
    public static RootCommand CreateCommands(string? firstWord = null)
    {
        RootCommand root = new("Finds communities in graphs.");
        IEnumerable<Func<Command>> needed = Commands.TryGetValue(firstWord ?? "", out Func<Command>? only) ? [only] : Commands.Values;
        foreach (Func<Command> create in needed)
        {
            root.Add(create());
        }

        return Examples.AddTo(root);
    }

    private static async Task<int> Main(string[] args)
    {
        QuickStart.Begin(args);
        using Interruption interruption = new();
        try
        {
            ParseResult parsed = Usage.Parse(CreateCommands(args.FirstOrDefault()), args);
            InvocationConfiguration configuration = new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            int code = await parsed.InvokeAsync(configuration, interruption.Token);
            return interruption.ByCtrlC ? ExitCodes.Interrupted : code;
        }
        catch (Exception) when (interruption.Token.IsCancellationRequested)
        {
            return ExitCodes.Interrupted;
        }
        catch (ReaderGoneException)
        {
            return ExitCodes.Success;
        }
        catch (Exception error)
        {
            bool explainsItself = error is CoterieException or InputException or IOException;
            Messages.Error(explainsItself ? error.Message : $"Coterie failed ({error.GetType().Name}): {error.Message}");
            return ExitCodes.For(error);
        }
    }
}
