namespace Coterie;

/// <summary>The search grains, one on each live silo, taken in turn.</summary>
internal sealed class SearchPool(IGrainFactory grains)
{
    private const long RefreshMilliseconds = 1000;

    private (ISearchGrain[] Grains, long Until) _known = ([], 0);
    private uint _turn;

    public int Count => Math.Max(1, _known.Grains.Length);

    public async Task<SearchReply> SearchAsync(SearchRequest request, CancellationToken cancellation)
    {
        try
        {
            ISearchGrain[] pool = Environment.TickCount64 < _known.Until && _known.Grains is { Length: > 0 } known ? known : await RefreshAsync();
            return await pool[Interlocked.Increment(ref _turn) % pool.Length].SearchAsync(request, cancellation);
        }
        catch (Exception error) when (Retry.IsTransient(error))
        {
            _known.Until = 0;
            throw;
        }
    }

    public async Task<ClusterInfo> DescribeAsync() => new(await Task.WhenAll((await RefreshAsync()).Select(grain => grain.GetStatusAsync())));

    private async Task<ISearchGrain[]> RefreshAsync()
    {
        // Other callers go on with the old list meanwhile.
        _known.Until = Environment.TickCount64 + RefreshMilliseconds;
        ISearchGrain any = grains.GetGrain<ISearchGrain>("any");
        string[] silos = await any.ListSilosAsync();
        return _known.Grains = silos.Length > 0 ? Array.ConvertAll(silos, silo => grains.GetGrain<ISearchGrain>(silo)) : [any];
    }
}
