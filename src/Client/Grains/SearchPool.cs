using Coterie.Contracts.Calls;
using Coterie.Contracts.Options;
using Coterie.Grains.Interfaces;

namespace Coterie.Client.Grains;

/// <summary>The search grains, one on each live silo. They are taken in turn, unless one owns the seeds' community shard.</summary>
internal sealed class SearchPool(IGrainFactory grains) : ISearchPool
{
    private const long RefreshMilliseconds = 1000;
    private static readonly TimeSpan CheckAfter = TimeSpan.FromSeconds(2);

    private (ISearchGrain[] Grains, long Until) _known = ([], 0);
    private uint _turn;

    public int Count => Math.Max(1, _known.Grains.Length);

    public async Task<SearchReply> SearchAsync(SearchRequest request, CancellationToken cancellation)
    {
        bool mayRedirect = request.Queries.Count == 1 && Count > 1;
        SearchReply reply = await SearchAsync(request with { MayRedirect = mayRedirect }, owner: null, cancellation);
        try
        {
            return reply.Redirect is null ? reply : await SearchAsync(request, reply.Redirect, cancellation);
        }
        catch (Exception error) when (GrainCalls.IsTransient(error))
        {
            // The owner may be gone, and the others would name it until they have noticed.
            return await SearchAsync(request, owner: null, cancellation);
        }
    }

    public async Task<string[]> FindOwnersAsync(GraphLease lease, string[] seeds, CancellationToken cancellation)
    {
        ISearchGrain[] pool = await FindGrainsAsync();
        ISearchGrain any = pool[Interlocked.Increment(ref _turn) % pool.Length];
        string[] owners = Array.ConvertAll(seeds, _ => "");
        await NewerCalls.TryAsync(async () => owners = await any.FindOwnersAsync(lease, seeds).WaitAsync(2 * CheckAfter, cancellation));
        return owners;
    }

    public ISearchPool Prefer(string owner) => new OwnerFirst(this, owner);

    /// <summary>Why the cluster would refuse these seeds, or null. It is worth asking only about very many.</summary>
    public async Task<SearchError?> CheckSeedsAsync(int seeds, long characters)
    {
        try
        {
            await NewerCalls.TryAsync(() => grains.GetGrain<IContentGrain>(0).CheckSeedsAsync(seeds, characters));
            return null;
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.LimitExceeded)
        {
            return new(error.Code, error.Message);
        }
    }

    public async Task<ClusterInfo> DescribeAsync()
    {
        ISearchGrain[] pool = await RefreshAsync();
        return new(await Task.WhenAll(pool.Select(grain => grain.GetStatusAsync())));
    }

    /// <summary>An option that the silo was too old for, so that it has answered another question.</summary>
    private static string? FindIgnored(SearchMethod method, SearchReply reply) =>
        OptionSet.ChangedAndNewer(method).Select(option => option.Flag).FirstOrDefault(flag => reply.NewerOptions?.Contains(flag) != true);

    /// <summary>A search may take long, so no time limit can tell that its silo or gateway has died. The silo is asked instead.</summary>
    private static async Task<SearchReply> SearchAsync(ISearchGrain grain, SearchRequest request, CancellationToken cancellation)
    {
        using CancellationTokenSource attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task<SearchReply> reply = grain.SearchAsync(request, attempt.Token);
        try
        {
            for (bool held = true; ; held = await grain.HoldsAsync(request.Id).WaitAsync(2 * CheckAfter, cancellation))
            {
                await ((Task)reply).WaitAsync(CheckAfter, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (reply.IsCompleted)
                {
                    return await reply;
                }

                cancellation.ThrowIfCancellationRequested();
                if (!held)
                {
                    throw new TimeoutException("A search or its reply was lost.");
                }
            }
        }
        finally
        {
            if (!reply.IsCompleted)
            {
                reply.Ignore();
                await attempt.CancelAsync();
            }
        }
    }

    /// <param name="owner">The address of the silo to ask first, if it is live.</param>
    private async Task<SearchReply> SearchAsync(SearchRequest request, string? owner, CancellationToken cancellation)
    {
        try
        {
            ISearchGrain[] pool = await FindGrainsAsync();
            int preferred = owner is null ? -1 : Array.FindIndex(pool, grain => grain.GetPrimaryKeyString() == owner);
            long first = preferred >= 0 ? preferred : Interlocked.Increment(ref _turn);
            for (long turn = first; ; turn++)
            {
                bool isLast = turn - first + 1 == pool.Length;
                try
                {
                    SearchReply reply = await SearchAsync(pool[turn % pool.Length], request with { Id = Guid.NewGuid() }, cancellation);
                    if (FindIgnored(request.Method, reply) is not { } ignored)
                    {
                        return reply;
                    }

                    if (isLast)
                    {
                        throw NewerCalls.TooOldFor(ignored);
                    }
                }
                catch (CoterieException error) when (error.Code == ErrorCodes.Unavailable && !isLast)
                {
                    // The store is away, but another silo may have the graph cached.
                }
            }
        }
        catch (Exception error) when (GrainCalls.IsTransient(error))
        {
            _known.Until = 0;
            throw;
        }
    }

    private async ValueTask<ISearchGrain[]> FindGrainsAsync()
    {
        bool isFresh = Environment.TickCount64 < _known.Until;
        ISearchGrain[] known = _known.Grains;
        return isFresh && known.Length > 0 ? known : await RefreshAsync();
    }

    private async Task<ISearchGrain[]> RefreshAsync()
    {
        // Other callers go on with the old list meanwhile.
        _known.Until = Environment.TickCount64 + RefreshMilliseconds;
        ISearchGrain any = grains.GetGrain<ISearchGrain>("any");
        string[] silos = await any.ListSilosAsync().WaitAsync(2 * CheckAfter);
        ISearchGrain[] pool = silos.Length > 0 ? Array.ConvertAll(silos, silo => grains.GetGrain<ISearchGrain>(silo)) : [any];
        _known.Grains = pool;
        return pool;
    }

    /// <summary>One silo of the pool, until it fails. Then the others take its requests in turn.</summary>
    private sealed class OwnerFirst(SearchPool pool, string owner) : ISearchPool
    {
        private bool _hasFailed;

        public int Count => 1;

        public async Task<SearchReply> SearchAsync(SearchRequest request, CancellationToken cancellation)
        {
            try
            {
                return await pool.SearchAsync(request, _hasFailed ? null : owner, cancellation);
            }
            catch (Exception error) when (GrainCalls.IsTransient(error))
            {
                _hasFailed = true;
                throw;
            }
        }

        public Task<SearchError?> CheckSeedsAsync(int seeds, long characters) => pool.CheckSeedsAsync(seeds, characters);
    }
}
