using Coterie.Algorithms.Overlapping;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Engine.Methods;

internal sealed class AlphaBetaCoresJob : JobKernel<AlphaBetaCores>
{
    protected override JobOutcome Run(AlphaBetaCores method, JobContext job)
    {
        Cores found = AlphaBetaCoresKernel.Run(job, method.Runs, method.Size, method.Gap);
        return new(found.Cover, new() { SettledRuns = found.SettledRuns, DistinctSets = found.DistinctSets });
    }

    protected override long EstimateMemory(AlphaBetaCores method, JobSize size) =>
        AlphaBetaCoresKernel.EstimateMemory(size, method.Runs, method.Size);
}

internal abstract class AffiliationJob<TMethod> : JobKernel<TMethod>
    where TMethod : AffiliationMethod
{
    protected static JobOutcome? Of(FittedCover? found) =>
        found is null
            ? null
            : new(found.Cover, new() { LogLikelihood = found.LogLikelihood, Background = found.Background, Threshold = found.Threshold });

    protected override long EstimateMemory(TMethod method, JobSize size) => BigClamKernel.EstimateMemory(size);
}

internal sealed class BigClamJob : AffiliationJob<BigClam>
{
    protected override JobOutcome? Run(BigClam method, JobContext job) => Of(BigClamKernel.Run(job, method.Communities, method.Threshold));
}

internal sealed class AgmJob : AffiliationJob<Agm>
{
    protected override JobOutcome? Run(Agm method, JobContext job) => Of(AgmKernel.Run(job, method.Communities));
}
