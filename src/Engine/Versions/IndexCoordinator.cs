using Coterie.Algorithms.Indexing;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Options;
using Coterie.Contracts.Workers;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Indexing;
using Coterie.Engine.Jobs;

namespace Coterie.Engine.Versions;

/// <summary>
/// Has a community index built: by this engine alone if it has the memory, and otherwise by the workers of all engines, as a job is.
/// The index is the same either way. There are no checkpoints, so a team that loses a worker starts again.
/// </summary>
internal sealed class IndexCoordinator(EngineContext engine)
{
    private const int MostInterruptions = 12;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan PauseAfterInterruption = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestWaitForLostSilo = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan ExchangeDeadline = TimeSpan.FromHours(1);

    /// <summary>Why a graph of this size can have no index on the live engines, as the end of a sentence. Null if it can.</summary>
    public string? FindObstacle(int vertices, long edges, bool weighted) => FindObstacle(MakePlan(vertices, edges, weighted));

    /// <param name="content">The version that the index is built from.</param>
    public async Task<CommunityIndex> BuildAsync(Guid id, GraphContent content, IndexBuild build, CancellationToken stop) =>
        engine.Indexes.FindCached(id)
        ?? await engine.Indexes.FollowAsync(id, build, () => AttemptUntilBuiltAsync(id, content, build, stop));

    private string? FindObstacle(Plan plan)
    {
        string where = plan.Team.Length > 1 ? $" on each of {plan.Team.Length} silos" : "";
        string limit = Quantities.FormatBytes(engine.Settings.JobMemory);
        return plan.Memory <= engine.Settings.JobMemory
            ? null
            : $"building it needs about {Quantities.FormatBytes(plan.Memory)}{where}, and --job-memory is {limit}";
    }

    private Plan MakePlan(int vertices, long edges, bool weighted)
    {
        string own = engine.Membership.OwnAddress;
        Plan alone = PlanFor([own]);
        if (alone.Memory <= engine.Settings.OwnJobMemory || engine.Membership.FindLineup() is not { } lineup)
        {
            return alone;
        }

        // Older silos do not know this work.
        bool canShare = lineup.Kernels == EngineVersion.Current.Kernels && lineup.Addresses.Contains(own);
        Plan shared = canShare ? PlanFor([own, .. lineup.Addresses.Except([own])]) : alone;
        return shared.Memory < alone.Memory ? shared : alone;

        Plan PlanFor(string[] team) =>
            new(team, IndexKernel.EstimateMemory(new(vertices, edges, weighted, team.Length, engine.Settings.ThreadCount)));
    }

    private async Task<CommunityIndex> AttemptUntilBuiltAsync(Guid id, GraphContent content, IndexBuild build, CancellationToken stop)
    {
        Totals graph = await engine.Opener.ReadTotalsAsync(content);
        DateTimeOffset endOfWait = DateTimeOffset.MinValue;
        int interruptions = 0;
        while (true)
        {
            Plan plan = MakePlan(graph.Vertices, graph.Edges, graph.Weighted);
            if (FindObstacle(plan) is { } obstacle)
            {
                if (engine.Time.GetUtcNow() > endOfWait)
                {
                    throw new CoterieException(
                        ErrorCodes.LimitExceeded,
                        $"The search needs the graph's index, but {obstacle}. Raise that, or import with --no-index.");
                }

                build.Report("waiting for a silo to come back", 0);
                await Task.Delay(Pause, stop);
                continue;
            }

            try
            {
                build.Attempt = Guid.NewGuid();
                return plan.Team.Length == 1
                    ? await engine.Indexes.BuildAloneAsync(content, build, plan.Memory, stop)
                    : await BuildOnTeamAsync(id, content, plan, build, stop);
            }
            catch (CoterieException error) when (error.Code == ErrorCodes.Busy)
            {
                build.Report("waiting for job memory", 0);
                await Task.Delay(Pause, stop);
            }
            catch (Exception error) when (plan.Team.Length > 1 && TransientException.Covers(error) && interruptions < MostInterruptions)
            {
                interruptions++;
                endOfWait = engine.Time.GetUtcNow() + LongestWaitForLostSilo;
                await Task.Delay(PauseAfterInterruption, stop);
            }
        }
    }

    private async Task<CommunityIndex> BuildOnTeamAsync(Guid id, GraphContent content, Plan plan, IndexBuild build, CancellationToken stop)
    {
        int kernels = EngineVersion.Current.Kernels;
        Assignment assignment =
            new($"index-{id:N}", build.Attempt, plan.Team, content, new AutoPartition(), null, kernels, plan.Memory, ExchangeDeadline)
            {
                BuildsIndex = true,
            };
        AttemptWorkers workers = new(assignment, engine.Peers);
        TaskCompletionSource stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await using CancellationTokenRegistration registration = stop.Register(stopped.SetResult);
        try
        {
            await workers.PrepareAsync();
            workers.Start();
            while (!workers.HasEnded)
            {
                await workers.TryTakeAnswerAsync(await workers.WaitAsync(stopped.Task));
                stop.ThrowIfCancellationRequested();
                if (workers.Status?.Progress is { } progress)
                {
                    build.Report(progress.Phase, progress.Fraction);
                }
            }

            return build.Outcome!;
        }
        finally
        {
            // A worker that does not hear this stops by itself.
            await workers.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <param name="Team">This engine is the first, and so leads.</param>
    /// <param name="Memory">What each needs.</param>
    private sealed record Plan(string[] Team, long Memory);
}
