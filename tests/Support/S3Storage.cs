using Coterie.Contracts.Storage;
using Coterie.Engine.Storage;
using Coterie.Stores.S3;

namespace Coterie.Tests.Support;

/// <summary>Watched storage whose blocks are on a real S3 server. Their keys are those that the server lists.</summary>
internal sealed class S3Storage : WatchedStorage, IDurableBlocks
{
    private readonly SemaphoreSlim _listing = new(1);
    private readonly S3Blocks _blocks;
    private string[] _objects = [];

    public S3Storage(S3Process server) => _blocks = new(server.Open(Address));

    public string Address { get; } = S3Process.NewAddress();

    public override ICollection<string> Keys => [.. base.Keys, .. _objects];

    public Task WriteAsync(ShardId shard, int first, Block[] blocks) => ChangeAsync(shard, () => _blocks.WriteAsync(shard, first, blocks));

    public Task<Block[]> ReadAsync(ShardId shard, int[] indexes) => _blocks.ReadAsync(shard, indexes);

    public Task DeleteAsync(ShardId shard, int count) => ChangeAsync(shard, () => _blocks.DeleteAsync(shard, count));

    private async Task ChangeAsync(ShardId shard, Func<Task> change)
    {
        try
        {
            await AroundChange($"shard/{shard.Key}");
            await change();
            await ListAsync();
            await AroundChange($"shard/{shard.Key}");
        }
        catch (IOException fault)
        {
            throw S3Errors.Explain(fault);
        }
    }

    private async Task ListAsync()
    {
        await _listing.WaitAsync();
        try
        {
            _objects = await _blocks.Bucket.ListAsync("").Select(found => found.Key).ToArrayAsync();
        }
        finally
        {
            _listing.Release();
        }
    }
}
