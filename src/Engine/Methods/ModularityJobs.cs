using Coterie.Algorithms.Global;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Engine.Methods;

internal abstract class ModularityJob<TMethod> : JobKernel<TMethod>
    where TMethod : UpdatableMethod
{
    // The details are part of the job's record, which every listing of jobs reads.
    private const int MostChangesListed = 10_000;

    protected static JobOutcome? At(double resolution, Grouping? found) =>
        found is null ? null : new(found, new() { Resolution = resolution }, resolution);

    /// <param name="resolution">That at which modularity is reported.</param>
    protected static JobOutcome? At(double resolution, Update? update) =>
        update is null ? null : new(update.Levels, new() { Resolution = update.Resolution, Changes = ChangesOf(update) }, resolution);

    protected override long EstimateMemory(TMethod method, JobSize size) =>
        LouvainKernel.EstimateMemory(size) + (method.StartsFromEarlier() ? UpdateKernel.EstimateExtraMemory(size) : 0);

    private static CommunityChanges ChangesOf(Update update)
    {
        Succession all = update.Succession;
        int[] counts = [all.Born.Count, all.Ended.Count, all.Merged.Count, all.Split.Count];
        return new(
            update.ChangedVertices,
            all.Born.Take(MostChangesListed).ToArray(),
            all.Ended.Take(MostChangesListed).ToArray(),
            all.Merged.Take(MostChangesListed).Select(merged => new MergedCommunity(merged.Id, merged.Into)).ToArray(),
            all.Split.Take(MostChangesListed).Select(split => new SplitCommunity(split.Id, split.From)).ToArray(),
            counts.Sum(count => Math.Max(0, count - MostChangesListed)));
    }
}

internal sealed class AutoPartitionJob : ModularityJob<AutoPartition>
{
    protected override JobOutcome? Run(AutoPartition method, JobContext job)
    {
        if (method.StartsFromEarlier())
        {
            return At(1, UpdateKernel.Run(job, resolution: null, isThorough: true, iterations: null));
        }

        if (FittedLeidenKernel.Run(job) is not { } found)
        {
            return null;
        }

        (Grouping levels, double resolution) = found;
        return new(levels, new() { Resolution = resolution });
    }
}

internal sealed class LouvainJob : ModularityJob<Louvain>
{
    protected override JobOutcome? Run(Louvain method, JobContext job) => !method.StartsFromEarlier()
        ? At(method.Resolution, LouvainKernel.Run(job, method.Resolution))
        : At(method.Resolution, UpdateKernel.Run(job, method.Resolution, isThorough: false, iterations: null));
}

internal sealed class LeidenJob : ModularityJob<Leiden>
{
    protected override JobOutcome? Run(Leiden method, JobContext job) => !method.StartsFromEarlier()
        ? At(method.Resolution, LeidenKernel.Run(job, method.Resolution, method.Iterations))
        : At(method.Resolution, UpdateKernel.Run(job, method.Resolution, isThorough: true, method.Iterations));
}
