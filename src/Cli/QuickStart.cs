using Coterie.Cli.Output;
using Coterie.Cli.Tables;
using Coterie.Engine.InProcess;

namespace Coterie.Cli;

/// <summary>A question about a small file takes less time than the runtime needs to load and compile the code for it.</summary>
internal static class QuickStart
{
    public static void Begin(string[] args)
    {
        if (args is ["serve", ..])
        {
            return;
        }

        // Options are read by reflection a few times each, which does not repay the code that the runtime would generate for it.
        AppContext.SetSwitch("Switch.System.Reflection.ForceInterpretedInvoke", true);

        bool readsGraphFile = args is ["local" or "detect" or "info" or "convert", ..] && Array.Exists(args, File.Exists);
        if (readsGraphFile && Environment.ProcessorCount > 1)
        {
            // This uses another core while the main thread parses the command line and reads the file.
            _ = Task.Run(() => WarmUpAsync(args));
        }
    }

    private static async Task WarmUpAsync(string[] args)
    {
        EngineWarmUp.Run();
        if (args[0] == "detect")
        {
            await KernelWarmUp.RunJobAsync();
            WriteResultToNowhere();
        }
        else if (args[0] == "local" && Array.IndexOf(args, "--method") < 0)
        {
            await KernelWarmUp.RunSearchAsync();
            WriteAnswerToNowhere();
        }
    }

    private static void WriteAnswerToNowhere()
    {
        AutoDetails details = new(1, [new(1, 1, 0.5, ["a"])]) { Scale = 0, Scales = [new(0, 1, 0.5)] };
        SearchResult result = new(["a"], "auto", 1, SearchStatus.Complete, 1, ["a"], true, 0, 1, 0.5, 0.5, details);
        using Destination nowhere = new("table", Stream.Null);
        new SearchReport(nowhere).Write(new(result.Seeds, result, null));
    }

    private static void WriteResultToNowhere()
    {
        JobSummary summary = new("auto", 1, 0.5, 0, 0, [new(1, 0.5)], new() { Resolution = 1 });
        using Destination nowhere = new("table", Stream.Null);
        JobTables.WriteResult(nowhere, new(summary, [new(0, 1, ["a"])], []), JobTables.Abridge(new()), job: null);
    }
}
