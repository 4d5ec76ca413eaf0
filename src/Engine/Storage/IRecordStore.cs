using Coterie.Contracts.Errors;

namespace Coterie.Engine.Storage;

/// <param name="Tag">Changes with every write.</param>
public sealed record StoredItem(ReadOnlyMemory<byte> Bytes, string Tag);

/// <summary>
/// Keeps bytes under keys, and changes them only if they still have the tag that the caller has seen. A null tag means no item.
/// A change with another tag throws <see cref="StaleRecordException"/>.
/// </summary>
public interface IRecordStore
{
    Task<StoredItem?> ReadAsync(string key);

    /// <summary>Returns the new tag, once the item is durable.</summary>
    /// <param name="isBlock">A full store refuses blocks. It still takes records, because a deletion begins by writing one.</param>
    Task<string> WriteAsync(string key, ReadOnlyMemory<byte> bytes, string? tag, bool isBlock);

    Task DeleteAsync(string key, string? tag);
}

/// <summary>A record store that other engines write to, and that can lose writes while the engines run.</summary>
public interface ISharedStore
{
    /// <summary>
    /// Rises whenever the store may have gone back to an earlier state. What was read or written before is then in
    /// doubt.
    /// </summary>
    long Breaks { get; }

    /// <summary>Returns when the item is as safe as a write would make it. Fails like a write if it has another tag.</summary>
    /// <param name="wasSafe">Whether a write or confirmation of this very tag has succeeded, so that only the tag is left to check.</param>
    Task ConfirmAsync(string key, string? tag, bool wasSafe);
}

/// <summary>A record store that can fill up.</summary>
public interface IBoundedStore
{
    static TimeSpan Recently => TimeSpan.FromMinutes(1);

    static CoterieException Full(string cause) =>
        new(ErrorCodes.Unavailable, $"The store is full: {cause}. Delete a graph or a job, or give it more room.");

    /// <summary>Whether it has refused a block, of any engine, for lack of room.</summary>
    Task<bool> WasFullRecentlyAsync();
}

/// <summary>Somebody else has changed the item. Reading it again and repeating the change may succeed.</summary>
public sealed class StaleRecordException(string key) : TransientException($"{key} has changed since it was read.");
