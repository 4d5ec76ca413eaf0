using Coterie.Engine.Services;
using Coterie.Grains.Interfaces;
using Orleans.Concurrency;

namespace Coterie.Grains.Jobs;

[GrainType("comparison"), StatelessWorker]
internal sealed class ComparisonGrain(EngineServices engine) : Grain, IComparisonGrain
{
    public Task<ResultComparison> CompareAsync(string job, string other, int? level, int? otherLevel, int limit) =>
        engine.Comparer.CompareAsync(job, other, new() { Level = level, OtherLevel = otherLevel, Limit = limit });
}
