using Coterie.Algorithms.Global;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Jobs;

namespace Coterie.Engine.Methods;

internal abstract class ModularityJob<TMethod> : JobKernel<TMethod>
    where TMethod : UpdatableMethod
{
    // The details are part of the job's record, which every listing of jobs reads.
    private const int MostChangesListed = 10_000;

    protected override JobOutcome? Run(TMethod method, JobContext job)
    {
        int? firstSideSize = NullModels.Of(method) is NullModels.Auto or NullModels.Bipartite ? job.FirstSideSize : null;
        PartitionRules rules = RulesOf(method).WithSides(firstSideSize) with { Runs = method.Runs };
        if ((method.StartsFromEarlier() ? UpdateKernel.Run(job, rules) : RunAfresh(job, rules)) is not { } found)
        {
            return null;
        }

        JobDetails details = new()
        {
            Resolution = rules.Objective == ObjectiveKind.MapEquation ? null : found.Resolution,
            Weights = method is AutoPartition ? found.Weighting.Name() : null,
            Cpm = rules.Objective == ObjectiveKind.Cpm ? found.Value : null,
            Codelength = rules.Objective == ObjectiveKind.MapEquation ? found.Value : null,
            Agreement = found.Agreement,
            NullModel = firstSideSize is null ? null : NullModels.Bipartite,
            Changes = found.Succession is null ? null : ChangesOf(found.Succession, found.ChangedVertices),
        };

        // Modularity is reported at the resolution that the user has asked it for.
        bool isModularity = rules.Objective is ObjectiveKind.Modularity or ObjectiveKind.BipartiteModularity;
        return new(found.Levels, details, isModularity ? rules.Resolution ?? 1 : 1);
    }

    protected abstract PartitionRules RulesOf(TMethod method);

    protected abstract Partitioning? RunAfresh(JobContext job, PartitionRules rules);

    protected override long EstimateMemory(TMethod method, JobSize size) =>
        LouvainKernel.EstimateMemory(size)
        + (method.StartsFromEarlier() ? UpdateKernel.EstimateExtraMemory(size) : 0)
        + (NullModels.Of(method) == NullModels.Bipartite ? LouvainKernel.EstimateSidesMemory(size) : 0)
        + LouvainKernel.EstimateConsensusMemory(size, method.Runs);

    protected static PartitionRules ModularityRules(ModularityMethod method) => new()
    {
        Objective = Enum.Parse<ObjectiveKind>(method.Objective, ignoreCase: true),
        Resolution = method.Resolution,
        MaxSize = method.MaxSize,
        MinSize = method.MinSize,
    };

    private static CommunityChanges ChangesOf(Succession all, int changedVertices)
    {
        int[] counts = [all.Born.Count, all.Ended.Count, all.Merged.Count, all.Split.Count];
        return new(
            changedVertices,
            all.Born.Take(MostChangesListed).ToArray(),
            all.Ended.Take(MostChangesListed).ToArray(),
            all.Merged.Take(MostChangesListed).Select(merged => new MergedCommunity(merged.Id, merged.Into)).ToArray(),
            all.Split.Take(MostChangesListed).Select(split => new SplitCommunity(split.Id, split.From)).ToArray(),
            counts.Sum(count => Math.Max(0, count - MostChangesListed)));
    }
}

internal sealed class AutoPartitionJob : ModularityJob<AutoPartition>
{
    protected override PartitionRules RulesOf(AutoPartition method) => new()
    {
        Resolution = null,
        Weighting = Weightings.Find(method.Weights),
        MaxSize = method.MaxSize,
        MinSize = method.MinSize,
    };

    protected override Partitioning? RunAfresh(JobContext job, PartitionRules rules) => AutoKernel.Run(job, rules);

    protected override long EstimateMemory(AutoPartition method, JobSize size) =>
        base.EstimateMemory(method, size) + AutoKernel.EstimateExtraMemory(size);
}

internal sealed class LouvainJob : ModularityJob<Louvain>
{
    protected override PartitionRules RulesOf(Louvain method) => ModularityRules(method) with { IsThorough = false };

    protected override Partitioning? RunAfresh(JobContext job, PartitionRules rules) => LouvainKernel.Run(job, rules);
}

internal sealed class LeidenJob : ModularityJob<Leiden>
{
    protected override PartitionRules RulesOf(Leiden method) => ModularityRules(method) with { Iterations = method.Iterations };

    protected override Partitioning? RunAfresh(JobContext job, PartitionRules rules) => LeidenKernel.Run(job, rules);
}

internal sealed class InfomapJob : ModularityJob<Infomap>
{
    protected override PartitionRules RulesOf(Infomap method) => new() { Objective = ObjectiveKind.MapEquation };

    protected override Partitioning? RunAfresh(JobContext job, PartitionRules rules) => InfomapKernel.Run(job, rules);

    protected override long EstimateMemory(Infomap method, JobSize size) =>
        base.EstimateMemory(method, size) + InfomapKernel.EstimateExtraMemory(size);
}
