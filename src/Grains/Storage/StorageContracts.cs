namespace Coterie.Grains.Storage;

/// <summary>The only type of grain state that Coterie has.</summary>
internal sealed class StoredBytes
{
    public ReadOnlyMemory<byte> Bytes { get; init; }

    /// <summary>A full storage refuses blocks. It still takes records, which are small, because deleting anything begins with writing one.</summary>
    public bool IsBlock { get; init; }
}

/// <summary>A grain storage that other silos write to, and that can lose writes while the silos run.</summary>
internal interface ISharedStorage
{
    /// <summary>Rises whenever the storage may have gone back to an earlier state. What was read or written before then is in doubt.</summary>
    long Breaks { get; }

    /// <summary>Returns when the item is as safe as a write would make it. Fails like a write if it has another tag.</summary>
    /// <param name="wasSafe">Whether a write or a confirmation of this very tag has succeeded, so that only the tag is left to check.</param>
    Task ConfirmAsync(StoreKey key, string? tag, bool wasSafe);
}

/// <summary>A grain storage that can fill up.</summary>
internal interface IBoundedStorage
{
    static TimeSpan Recently => TimeSpan.FromMinutes(1);

    static CoterieException Full(string cause) =>
        new(ErrorCodes.Unavailable, $"The store is full: {cause}. Delete a graph or a job, or give it more room.");

    /// <summary>Whether it has refused a block, of any silo, for lack of room.</summary>
    Task<bool> WasFullRecentlyAsync();
}
