using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Stores.S3;

namespace Coterie.Tests.Stores;

public sealed class S3BlockTests(S3Process server) : IClassFixture<S3Process>, IAsyncLifetime
{
    private static readonly Block[] Blocks = [.. Enumerable.Range(0, ColumnId.BlocksPerShard).Select(seed => NewBlock(seed, 16_500))];

    private readonly string _address = S3Process.NewAddress();
    private readonly ShardId _shard = new ColumnId(Guid.NewGuid(), "rows").Shard(1);
    private readonly S3Proxy _proxy = new(server);

    public async ValueTask InitializeAsync() => await _proxy.StartAsync();

    public ValueTask DisposeAsync() => _proxy.DisposeAsync();

    [Fact]
    public async Task A_column_is_an_object_for_each_shard()
    {
        await using ColumnWriter writer = new(new CachedBlockStore(Open(), null!, new(null)), _shard.Column);
        for (int row = 0; row < 100_000; row++)
        {
            await writer.AddAsync(new byte[100]);
        }

        await writer.FinishAsync();
        Assert.Equal(Enumerable.Range(0, 3).Select(shard => $"shard/{_shard.Column.Shard(shard).Key}/0"), await server.ListAsync(_address));
    }

    [Fact]
    public async Task A_whole_shard_takes_one_request_and_a_few_blocks_take_only_their_ranges()
    {
        await Open().WriteAsync(_shard, 0, Blocks);
        await AssertReadsAsync(Open(), [.. Enumerable.Range(0, Blocks.Length)]);
        Assert.Equal(["PUT", "GET"], _proxy.Passed.Select(request => request.Method));

        // The table, and then blocks 3 to 5, 100 and 255.
        _proxy.Passed.Clear();
        await AssertReadsAsync(Open(), [100, 3, 5, 255]);
        Assert.Equal([0, 1, 1, 3], _proxy.Passed.Select(request => request.Bytes / 16_500).Order());
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task Writes_may_repeat_overlap_and_leave_gaps(bool hasConditionalWrites)
    {
        _proxy.Choose = request =>
            Task.FromResult(hasConditionalWrites || request.Headers.IfNoneMatch.Count == 0 ? S3Fault.None : S3Fault.NotImplemented);
        S3Blocks writer = Open();
        foreach (Range range in new[] { 200..256, 0..10, 0..10, 0..30, 20..40, 41..42 })
        {
            await writer.WriteAsync(_shard, range.Start.Value, Blocks[range]);
        }

        await AssertReadsAsync(Open(), [.. Enumerable.Range(0, 40), 41, 255, 200]);
        await AssertReadsAsync(Open(), [230]);
        Assert.Empty(await Open().ReadAsync(_shard, [40, 41]));

        // Shard 1 is not a prefix of shard 10.
        ShardId other = _shard.Column.Shard(10);
        await writer.WriteAsync(other, 0, Blocks[..1]);
        await writer.DeleteAsync(_shard, Blocks.Length);
        Assert.Equal([$"shard/{other.Key}/0"], await server.ListAsync(_address));
        Assert.Empty(await writer.ReadAsync(_shard, [0]));
    }

    [Fact]
    public async Task A_read_ends_after_a_hubs_block_so_that_it_fits_a_message()
    {
        Block[] blocks = [NewBlock(0, 7 << 20), Blocks[1], Blocks[2]];
        await Open().WriteAsync(_shard, 0, blocks);
        Block hub = Assert.Single(await Open().ReadAsync(_shard, [0, 1, 2]));
        Assert.True(blocks[0].Bytes.Span.SequenceEqual(hub.Bytes.Span));
        await AssertReadsAsync(Open(), [1, 2]);
    }

    [Theory, InlineData("Busy"), InlineData("CutOff"), InlineData("DamagedAnswer"), InlineData("DamagedUpload")]
    public async Task A_passing_fault_is_not_noticed_and_a_lasting_one_is_unavailable(string name)
    {
        S3Fault fault = Enum.Parse<S3Fault>(name);
        await BucketClaim.WriteAsync(Open().Bucket);
        _proxy.Make(fault, times: 2);
        await Open().WriteAsync(_shard, 0, Blocks[..3]);
        _proxy.Make(fault, times: 2);
        await AssertReadsAsync(Open(), [0, 1, 2]);

        _proxy.Make(fault);
        CoterieException error = await Assert.ThrowsAsync<CoterieException>(() =>
            fault == S3Fault.DamagedUpload ? Open().WriteAsync(_shard, 3, Blocks[3..4]) : Open().ReadAsync(_shard, [0, 1, 2]));
        Assert.Equal(ErrorCodes.Unavailable, error.Code);
        Assert.Single(await server.ListAsync(_address));
    }

    [Fact]
    public async Task No_changed_byte_and_no_cut_gives_a_wrong_block()
    {
        Block[] blocks = [NewBlock(1, 20), NewBlock(2, 300)];
        byte[] sound = [.. ShardObject.Pack(_shard, 0, blocks)];
        for (int place = 0; place < sound.Length; place++)
        {
            byte[] changed = [.. sound];
            changed[place] ^= 0x10;
            foreach (byte[] damaged in new[] { changed, sound[..place] })
            {
                using MemoryStream stream = new(damaged);
                CoterieException error = await Assert.ThrowsAsync<CoterieException>(async () =>
                    await (await ShardObject.ReadHeadAsync(_shard, 0, stream, default)).ReadBlocksAsync([0, 1], stream, default));
                Assert.Equal(ErrorCodes.DamagedData, error.Code);
            }
        }

        // Sound bytes under another shard's name, and an object that has lost its end.
        ShardId other = _shard.Column.Shard(2);
        await server.ReplaceAsync(_address, ShardObject.KeyOf(other, 0), sound);
        await server.ReplaceAsync(_address, ShardObject.KeyOf(_shard, 0), sound[..50]);
        Assert.Contains("checksum", (await Assert.ThrowsAsync<CoterieException>(() => Open().ReadAsync(other, [0]))).Message);
        Assert.Contains("cut short", (await Assert.ThrowsAsync<CoterieException>(() => Open().ReadAsync(_shard, [1]))).Message);
    }

    [Theory]
    [InlineData("s3://graphs", "s3://graphs")]
    [InlineData("s3://graphs/", "s3://graphs")]
    [InlineData("s3://my.graphs/a//b_1/", "s3://my.graphs/a/b_1")]
    [InlineData("graphs/a", null)]
    [InlineData("s3://", null)]
    [InlineData("s3://graphs/a/../b", null)]
    [InlineData("s3://user:secret@graphs/a", null)]
    public void An_address_has_one_spelling_and_a_wrong_one_is_not_repeated(string text, string? expected)
    {
        if (expected is null)
        {
            Assert.DoesNotContain("graphs", Assert.Throws<CoterieException>(() => S3Address.Parse(text)).Message);
        }
        else
        {
            Assert.Equal(expected, S3Address.Parse(text).ToString());
        }
    }

    private static Block NewBlock(int seed, int bytes)
    {
        byte[] row = new byte[bytes];
        new Random(seed).NextBytes(row);
        return Block.Of(row);
    }

    /// <summary>As a silo that knows nothing of the objects yet.</summary>
    private S3Blocks Open() => new(new(S3Address.Parse(_address), new ServerLog("bucket"), meter: null, _proxy.Url));

    private async Task AssertReadsAsync(S3Blocks store, int[] indexes)
    {
        for (int done = 0; done < indexes.Length;)
        {
            Block[] read = await store.ReadAsync(_shard, indexes[done..]);
            Assert.NotEmpty(read);
            foreach (Block block in read)
            {
                Assert.Equal(Blocks[indexes[done]].Bytes.Span, block.Bytes.Span);
                done++;
            }
        }
    }
}
