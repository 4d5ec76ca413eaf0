using Coterie.Algorithms.Global;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Engine.Methods;

internal sealed class GirvanNewmanJob : JobKernel<GirvanNewman>
{
    protected override JobOutcome? Run(GirvanNewman method, JobContext job) =>
        GirvanNewmanKernel.Run(job, method.Communities, method.Samples) is { } dendrogram ? new(dendrogram, new()) : null;

    protected override long EstimateMemory(GirvanNewman method, JobSize size) => GirvanNewmanKernel.EstimateMemory(size);
}

internal sealed class GreedyModularityJob : JobKernel<GreedyModularity>
{
    protected override JobOutcome? Run(GreedyModularity method, JobContext job) =>
        GreedyModularityKernel.Run(job, method.Communities) is { } dendrogram ? new(dendrogram, new()) : null;

    protected override long EstimateMemory(GreedyModularity method, JobSize size) => GreedyModularityKernel.EstimateMemory(size);
}

internal sealed class ComTectorJob : JobKernel<ComTector>
{
    protected override JobOutcome? Run(ComTector method, JobContext job)
    {
        if (ComTectorKernel.Run(job, method.Overlap, method.MaxCliques) is not { } found)
        {
            return null;
        }

        var (levels, cliques, kernels) = found;
        return new(levels, new() { Cliques = cliques, Kernels = kernels });
    }

    protected override long EstimateMemory(ComTector method, JobSize size) => ComTectorKernel.EstimateMemory(size);
}
