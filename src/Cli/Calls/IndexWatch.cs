using Coterie.Cli.Terminal;

namespace Coterie.Cli.Calls;

/// <summary>Shows how far a graph's community index is, while a command waits for it.</summary>
internal static class IndexWatch
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    /// <summary>Returns when the index is ready.</summary>
    public static Task WaitAsync(Graph graph, CancellationToken cancellation) => ProgressBar.RunAsync(async report =>
    {
        IndexStatus status = await graph.GetIndexStatusAsync(cancellation);
        while (status.State == IndexState.Building)
        {
            Report(status, report);
            await Task.Delay(Interval, cancellation);
            status = await graph.GetIndexStatusAsync(cancellation);
        }

        return status.State == IndexState.Ready ? status : throw new CoterieException(
            ErrorCodes.Unavailable, "The building of the index has stopped and will be tried again; the server's log has the cause.");
    });

    /// <summary>Reports the building for as long as a search lasts, which may be waiting for it.</summary>
    public static async Task<T> BesideAsync<T>(Task<T> search, Graph graph, Action<string, double> report, CancellationToken cancellation)
    {
        bool mayWait = graph.Info.Indexed && !Console.IsErrorRedirected;
        while (mayWait && await Task.WhenAny(search, Task.Delay(Interval, CancellationToken.None)) != search)
        {
            Task<IndexStatus> asking = graph.GetIndexStatusAsync(cancellation);

            // If the question fails, the search has the better error.
            await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            mayWait = asking is { IsCompletedSuccessfully: true, Result.State: IndexState.Pending or IndexState.Building };
            Report(mayWait ? await asking : null, report);
        }

        return await search;
    }

    private static void Report(IndexStatus? status, Action<string, double> report) =>
        report(status?.State == IndexState.Building ? "building the index" : "searching", status?.Fraction ?? 0);
}
