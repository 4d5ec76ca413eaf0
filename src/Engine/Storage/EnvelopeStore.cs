using System.Collections.Concurrent;
using Coterie.Contracts.Errors;
using Coterie.Engine.Budget;
using Coterie.Engine.Telemetry;
using Microsoft.Extensions.Logging;

namespace Coterie.Engine.Storage;

/// <summary>
/// A record store whose items are sealed in envelopes, and whose failures are explained. Keys are part of the stored
/// format.
/// </summary>
/// <param name="formats">Null for an engine that has its store to itself.</param>
public sealed class EnvelopeStore(IRecordStore records, ILogger logger, IStoredFormats? formats = null)
{
    private const string Probe = "health/0/probe";

    private long _lastLoggedSecond;

    public bool IsShared => records is ISharedStore;

    /// <inheritdoc cref="MemoryRecordStore.Objects"/>
    internal ConcurrentDictionary<string, object>? Objects => (records as MemoryRecordStore)?.Objects;

    /// <inheritdoc cref="ISharedStore.Breaks"/>
    public long Breaks => (records as ISharedStore)?.Breaks ?? 0;

    /// <summary>Refuses what needs a format that some engine of this store cannot read.</summary>
    public void DemandFormat(int format, string feature)
    {
        if (formats?.Writable < format)
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption, $"Some silos of the cluster are too old for {feature}; try again when all are upgraded.");
        }
    }

    /// <summary>The item's payload, or null if there is no such item.</summary>
    public async Task<StoredItem?> ReadAsync(string key)
    {
        StoredItem? item = await ReadSealedAsync(key);
        return item is null ? null : new(Envelope.Open(key, item.Bytes, formats?.Readable ?? Envelope.Format), item.Tag);
    }

    /// <summary>Writes a record durably, if it still has this tag, and returns the new one.</summary>
    /// <param name="format">The oldest whose readers understand the payload. It is stated once every engine reads it.</param>
    public Task<string> WriteAsync(string key, ReadOnlyMemory<byte> payload, string? tag, int format = Envelope.FirstFormat) =>
        WriteAsync(key, payload, tag, format, isBlock: false);

    /// <summary>Writes a block, which never changes. If it is there already, this is a repeat.</summary>
    public async Task WriteOnceAsync(string key, ReadOnlyMemory<byte> payload)
    {
        try
        {
            await WriteAsync(key, payload, tag: null, Envelope.FirstFormat, isBlock: true);
        }
        catch (StaleRecordException)
        {
            StoredItem? earlier = await ReadSealedAsync(key);
            await WriteAsync(key, payload, earlier?.Tag, Envelope.FirstFormat, isBlock: true);
        }
    }

    /// <inheritdoc cref="ISharedStore.ConfirmAsync"/>
    public Task ConfirmAsync(string key, string? tag, bool wasSafe) =>
        records is ISharedStore shared ? GuardAsync(key, () => shared.ConfirmAsync(key, tag, wasSafe)) : Task.CompletedTask;

    /// <inheritdoc cref="IBoundedStore.WasFullRecentlyAsync"/>
    public async Task<bool> WasFullRecentlyAsync() =>
        records is IBoundedStore bounded && await GuardAsync(Probe, bounded.WasFullRecentlyAsync);

    /// <summary>Whether a read comes back within two seconds.</summary>
    public async Task<bool> AnswersAsync()
    {
        Task probe = ReadAsync(Probe).WaitAsync(TimeSpan.FromSeconds(2));
        await probe.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return probe.IsCompletedSuccessfully;
    }

    /// <summary>Deletes the item if it has this tag.</summary>
    public Task DeleteAsync(string key, string? tag) => GuardAsync(key, () => records.DeleteAsync(key, tag));

    /// <summary>Deletes the item if it is there, sound or not.</summary>
    public async Task DeleteAsync(string key)
    {
        if (await ReadSealedAsync(key) is { } item)
        {
            await DeleteAsync(key, item.Tag);
        }
    }

    private Task<string> WriteAsync(string key, ReadOnlyMemory<byte> payload, string? tag, int format, bool isBlock)
    {
        int stated = format == Envelope.FirstFormat ? format : Math.Min(format, formats?.Writable ?? format);
        ReadOnlyMemory<byte> envelope = Envelope.Seal(key, payload.Span, stated);
        return GuardAsync(key, () => records.WriteAsync(key, envelope, tag, isBlock));
    }

    // An item's size is known only once it has been read, and a manifest or a hub's block may have many megabytes.
    private Task<StoredItem?> ReadSealedAsync(string key) => GuardAsync(key, () => HeapRoom.RetryAsync(() => records.ReadAsync(key)));

    private Task<bool> GuardAsync(string key, Func<Task> operation) => GuardAsync(key, async () =>
    {
        await operation();
        return true;
    });

    private async Task<T> GuardAsync<T>(string key, Func<Task<T>> operation)
    {
        try
        {
            return await operation();
        }
        catch (Exception error) when (error is not (TransientException or OutOfMemoryException))
        {
            // When the store goes away every operation fails, and one line a second says enough.
            long second = Environment.TickCount64 / 1000;
            if (Interlocked.Exchange(ref _lastLoggedSecond, second) != second)
            {
                logger.StoreFailed(key, error.Message);
            }

            throw error as CoterieException
                ?? new(ErrorCodes.Unavailable, "The store cannot be reached or is full; the server's log has the cause.");
        }
    }
}
