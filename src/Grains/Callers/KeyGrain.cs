using Coterie.Grains.Interfaces;
using Orleans.Concurrency;

namespace Coterie.Grains.Callers;

[GrainType("key"), StatelessWorker]
internal sealed class KeyGrain : Grain, IKeyGrain
{
    public Task<KeyInfo> GetAsync() => Task.FromResult(CallerContext.Take());
}
