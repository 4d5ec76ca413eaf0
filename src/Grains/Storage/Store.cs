using Coterie.Grains.Budget;
using Coterie.Grains.Upgrades;
using Microsoft.Extensions.Logging;
using Orleans.Storage;

namespace Coterie.Grains.Storage;

/// <summary>The place of one stored item. Grain types and keys are part of the stored format.</summary>
internal readonly record struct StoreKey(GrainId Grain, string Item)
{
    public override string ToString() => $"{Grain}/{Item}";
}

/// <summary>Grain storage with envelopes. Grains use it directly, because state that an activation kept would lie outside the cache's budget.</summary>
internal sealed class Store(IGrainStorage storage, ILogger<Store> logger, ClusterVersions? versions = null)
{
    private static readonly StoreKey Probe = new(GrainId.Create("health", "0"), "probe");

    private long _lastLoggedSecond;

    public bool IsShared => storage is ISharedStorage;

    /// <inheritdoc cref="ISharedStorage.Breaks"/>
    public long Breaks => (storage as ISharedStorage)?.Breaks ?? 0;

    /// <summary>The tag is null if there is no such item.</summary>
    public async Task<(ReadOnlyMemory<byte> Payload, string? Tag)> ReadAsync(StoreKey key)
    {
        GrainState<StoredBytes> state = await ReadStateAsync(key);
        return state.RecordExists ? (Envelope.Open(key.ToString(), state.State!.Bytes, versions?.Own.Format ?? Envelope.Format), state.ETag) : default;
    }

    /// <summary>Writes a record durably, if it still has this tag, and returns the new one.</summary>
    public Task<string?> WriteAsync(StoreKey key, ReadOnlyMemory<byte> payload, string? tag) => WriteAsync(key, payload, tag, isBlock: false);

    /// <summary>Writes a block, which never changes. If it is there already, this is a repeat.</summary>
    public async Task WriteOnceAsync(StoreKey key, ReadOnlyMemory<byte> payload)
    {
        try
        {
            await WriteAsync(key, payload, tag: null, isBlock: true);
        }
        catch (InconsistentStateException)
        {
            await WriteAsync(key, payload, (await ReadStateAsync(key)).ETag, isBlock: true);
        }
    }

    /// <inheritdoc cref="ISharedStorage.ConfirmAsync"/>
    public Task ConfirmAsync(StoreKey key, string? tag, bool wasSafe) =>
        storage is ISharedStorage shared ? Guard(key, () => shared.ConfirmAsync(key, tag, wasSafe)) : Task.CompletedTask;

    /// <inheritdoc cref="IBoundedStorage.WasFullRecentlyAsync"/>
    public async Task<bool> WasFullRecentlyAsync()
    {
        Task<bool> wasFull = (storage as IBoundedStorage)?.WasFullRecentlyAsync() ?? Task.FromResult(false);
        await Guard(Probe, () => wasFull);
        return await wasFull;
    }

    /// <summary>Whether a read comes back within two seconds.</summary>
    public async Task<bool> AnswersAsync()
    {
        Task probe = ReadAsync(Probe).WaitAsync(TimeSpan.FromSeconds(2));
        await probe.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return probe.IsCompletedSuccessfully;
    }

    /// <summary>Deletes the item if it has this tag.</summary>
    public Task DeleteAsync(StoreKey key, string? tag) =>
        Guard(key, () => storage.ClearStateAsync(key.Item, key.Grain, new GrainState<StoredBytes>(new(), tag)));

    /// <summary>Deletes the item if it is there, sound or not.</summary>
    public async Task DeleteAsync(StoreKey key)
    {
        if (await ReadStateAsync(key) is { RecordExists: true } state)
        {
            await DeleteAsync(key, state.ETag);
        }
    }

    private async Task<string?> WriteAsync(StoreKey key, ReadOnlyMemory<byte> payload, string? tag, bool isBlock)
    {
        ReadOnlyMemory<byte> envelope = Envelope.Seal(key.ToString(), payload.Span, versions?.WritableFormat ?? SiloVersion.First.Format);
        GrainState<StoredBytes> state = new(new() { Bytes = envelope, IsBlock = isBlock }, tag);
        await Guard(key, () => storage.WriteStateAsync(key.Item, key.Grain, state));
        return state.ETag;
    }

    private async Task<GrainState<StoredBytes>> ReadStateAsync(StoreKey key)
    {
        GrainState<StoredBytes> state = new(new());

        // An item's size is known only once it has been read, and a manifest or a hub's block may have many megabytes.
        await Guard(key, () => HeapRoom.RetryAsync(() => storage.ReadStateAsync(key.Item, key.Grain, state)));
        return state;
    }

    private async Task Guard(StoreKey key, Func<Task> operation)
    {
        try
        {
            await operation();
        }
        catch (Exception error) when (error is not (InconsistentStateException or SiloUnavailableException or OutOfMemoryException))
        {
            // When the store goes away every operation fails, and one line a second says enough.
            long second = Environment.TickCount64 / 1000;
            if (Interlocked.Exchange(ref _lastLoggedSecond, second) != second)
            {
                logger.StoreFailed(key.ToString(), error.Message);
            }

            throw error as CoterieException ?? new(ErrorCodes.Unavailable, "The store cannot be reached or is full; the server's log has the cause.");
        }
    }
}
