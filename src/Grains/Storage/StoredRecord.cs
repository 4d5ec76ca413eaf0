using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Coterie.Grains.Storage;

/// <summary>
/// A grain's small, changing record, as JSON in an envelope. Changes go one at a time, and readers never wait for them:
/// they see the last value that was stored. After a failed write, which may still have landed, the record is read again.
/// </summary>
internal sealed class StoredRecord<T>(Store store, StoreKey key, JsonTypeInfo<T> shape, T empty) : IDisposable
    where T : class
{
    private readonly SemaphoreSlim _turn = new(1);
    private T? _value;
    private string? _tag;
    private bool _inDoubt;

    public async ValueTask<T> ReadAsync()
    {
        try
        {
            return _value is null || _inDoubt ? await UpdateAsync(value => value) : _value;
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.Unavailable && _value is not null)
        {
            // The write in doubt was never acknowledged, so searches may go on without it while the store is away.
            return _value;
        }
    }

    public Task<T> UpdateAsync(Func<T, T> change) => UpdateAsync(value => Task.FromResult(change(value)));

    /// <summary>Stores what the change returns, unless that is its argument. The empty value is stored as no item at all.</summary>
    public async Task<T> UpdateAsync(Func<T, Task<T>> change)
    {
        await _turn.WaitAsync();
        try
        {
            T before = _value = _value is null || _inDoubt ? await LoadAsync() : _value;
            _inDoubt = false;
            T after = await change(before);
            if (!ReferenceEquals(before, after))
            {
                await SaveAsync(after);
            }

            return after;
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    private async Task<T> LoadAsync()
    {
        (ReadOnlyMemory<byte> json, _tag) = await store.ReadAsync(key);
        return _tag is null ? empty : JsonSerializer.Deserialize(json.Span, shape)!;
    }

    private async Task SaveAsync(T value)
    {
        try
        {
            if (ReferenceEquals(value, empty))
            {
                await store.DeleteAsync(key, _tag);
                _tag = null;
            }
            else
            {
                _tag = await store.WriteAsync(key, JsonSerializer.SerializeToUtf8Bytes(value, shape), _tag);
            }

            _value = value;
        }
        catch
        {
            _inDoubt = true;
            throw;
        }
    }
}
