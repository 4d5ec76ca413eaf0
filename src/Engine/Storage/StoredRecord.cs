using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Coterie.Engine.Storage;

/// <summary>
/// A small, changing record with one owner, as JSON in an envelope, gzipped when long. Changes go one at a time, and
/// readers never wait for them: they see the last value that was stored. It is read again after a failed write, which
/// may still have landed, and after a break, in which the store may have gone back.
/// </summary>
/// <param name="shape">Is asked only when JSON is needed, since its metadata takes long to build.</param>
internal sealed class StoredRecord<T>(EnvelopeStore store, string key, Func<JsonTypeInfo<T>> shape, T empty) : IDisposable
    where T : class
{
    private const int LargestPlain = 32 << 10;

    private static readonly TimeSpan LongestCheck = TimeSpan.FromSeconds(2);

    private readonly SemaphoreSlim _gate = new(1);
    private Task _check = Task.CompletedTask;
    private Task<T>? _nextCheck;
    private T? _value;
    private string? _tag;
    private byte[]? _saving;
    private bool _isSafe;
    private bool _inDoubt;
    private long _breaks;

    /// <summary>The oldest stored format whose readers understand a value.</summary>
    public Func<T, int> FormatOf { get; init; } = _ => Envelope.FirstFormat;

    /// <summary>A quicker way to the gzipped JSON of some values, which gives null for the others.</summary>
    public Func<T, byte[]?>? Shortcut { get; init; }

    /// <summary>Is told the value at the end of each update that succeeds, before the next begins. It must not fail.</summary>
    public Func<T, Task>? Updated { get; set; }

    private bool IsKnown => _value is not null && !_inDoubt && _breaks == store.Breaks;

    public async ValueTask<T> ReadAsync()
    {
        if (IsKnown)
        {
            return _value!;
        }

        try
        {
            TimeSpan patience = _value is not null && store.IsShared ? LongestCheck : Timeout.InfiniteTimeSpan;
            return await ExclusivelyAsync(Task.FromResult).WaitAsync(patience);
        }
        catch (Exception error) when (IsAway(error) && _value is not null)
        {
            // A write in doubt was never acknowledged, so searches may go on without it while the store is away.
            return _value;
        }
    }

    /// <summary>
    /// Also sees what another owner has stored. An engine that was paused or cut off goes on for some seconds after it has been replaced,
    /// and must not pass its own value off as the latest. Callers share a look at the store that begins after they ask.
    /// </summary>
    public async ValueTask<T> ReadLatestAsync()
    {
        if (!store.IsShared || !IsKnown)
        {
            return await ReadAsync();
        }

        _nextCheck ??= CheckAsync();
        return await _nextCheck;
    }

    public Task<T> UpdateAsync(Func<T, T> change) => UpdateAsync(value => Task.FromResult(change(value)));

    /// <summary>
    /// Stores what the change returns. The empty value is stored as no item at all. If the change returns its argument,
    /// the store confirms that instead, since the caller is about to acknowledge or act on it, and it may stem from a
    /// write that failed half way.
    /// </summary>
    public Task<T> UpdateAsync(Func<T, Task<T>> change) => ExclusivelyAsync(async before =>
    {
        T after = await change(before);
        try
        {
            if (ReferenceEquals(before, after))
            {
                await store.ConfirmAsync(key, _tag, _isSafe);
            }
            else
            {
                await SaveAsync(after);
            }

            _isSafe = true;
            await (Updated?.Invoke(after) ?? Task.CompletedTask);
            return after;
        }
        catch
        {
            _inDoubt = true;
            throw;
        }
        finally
        {
            _saving = null;
        }
    });

    /// <summary>For a change under way: stores an intent before it goes on. If the change then fails, the record stays at this.</summary>
    public async Task SaveMidwayAsync(T value)
    {
        try
        {
            await SaveAsync(value);
            _isSafe = true;
        }
        catch
        {
            _inDoubt = true;
            throw;
        }
        finally
        {
            _saving = null;
        }
    }

    public void Dispose() => _gate.Dispose();

    private static bool IsAway(Exception error) => error is TimeoutException or CoterieException { Code: ErrorCodes.Unavailable };

    private async Task<T> ExclusivelyAsync(Func<T, Task<T>> use)
    {
        await _gate.WaitAsync();
        try
        {
            if (!IsKnown)
            {
                await LoadAsync();
            }

            return await use(_value!);
        }
        finally
        {
            _gate.Release();
        }
    }

    private async Task<T> CheckAsync()
    {
        await Task.Yield();
        await Task.WhenAny(_check);
        _check = _nextCheck!;
        _nextCheck = null;
        string? known = _tag;
        try
        {
            StoredItem? item = await store.ReadAsync(key).WaitAsync(LongestCheck);

            // What is being saved has not been acknowledged yet.
            if (item?.Tag == known || item?.Tag == _tag || (_saving is not null && item?.Bytes.Span.SequenceEqual(_saving) == true))
            {
                return _value!;
            }

            // A change under way finds out by itself.
            _inDoubt |= _gate.CurrentCount > 0;
            return Unpack(item);
        }
        catch (Exception error) when (IsAway(error))
        {
            // Searches go on while the store is away.
            return _value!;
        }
    }

    private Task LoadAsync()
    {
        if (store.Objects is not { } objects)
        {
            return LoadBytesAsync();
        }

        _value = objects.TryGetValue(key, out object? kept) ? (T)kept : empty;
        _inDoubt = false;
        return Task.CompletedTask;
    }

    private async Task LoadBytesAsync()
    {
        long breaks = store.Breaks;
        StoredItem? item = await store.ReadAsync(key);
        if (_value is null || item?.Tag != _tag)
        {
            _value = Unpack(item);
            _tag = item?.Tag;
        }

        _isSafe = false;
        _inDoubt = false;
        _breaks = breaks;
    }

    private T Unpack(StoredItem? item)
    {
        if (item is null)
        {
            return empty;
        }

        using Stream stored = new MemoryStream(item.Bytes.ToArray());
        using Stream plain = item.Bytes.Span is [0x1f, 0x8b, ..] ? new GZipStream(stored, CompressionMode.Decompress) : stored;
        return JsonSerializer.Deserialize(plain, shape())!;
    }

    private byte[] Pack(T value)
    {
        if (Shortcut?.Invoke(value) is { } packed)
        {
            return packed;
        }

        byte[] json = JsonSerializer.SerializeToUtf8Bytes(value, shape());
        return json.Length <= LargestPlain ? json : GzipMember.Of(json);
    }

    private Task SaveAsync(T value)
    {
        if (store.Objects is not { } objects)
        {
            return SaveBytesAsync(value);
        }

        if (ReferenceEquals(value, empty))
        {
            objects.TryRemove(key, out _);
        }
        else
        {
            objects[key] = value;
        }

        _value = value;
        return Task.CompletedTask;
    }

    private async Task SaveBytesAsync(T value)
    {
        if (ReferenceEquals(value, empty))
        {
            await store.DeleteAsync(key, _tag);
            _tag = null;
        }
        else
        {
            _saving = Pack(value);
            _tag = await store.WriteAsync(key, _saving, _tag, FormatOf(value));
        }

        _value = value;
    }
}
