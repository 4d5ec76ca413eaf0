using System.Runtime.CompilerServices;

namespace Coterie.Engine.Versions;

/// <summary>Counts what the kept versions of a graph take in the store, from its record alone.</summary>
internal static class GraphBytes
{
    // An index is built after its version is committed. It counts from the commit on, and so by a rule and not by its size.
    private const int IndexBytesPerVertex = 8;

    // Each search asks for the latest version, and its count takes a step for each of a thousand layers.
    private static readonly ConditionalWeakTable<History, StrongBox<long>> Totals = [];

    /// <summary>The bytes of this version and of those before it.</summary>
    public static long CountUpTo(this History history, int version)
    {
        return version == history.Latest.Number ? Totals.GetValue(history, _ => new(Sum())).Value : Sum();

        long Sum()
        {
            long total = 0;
            history.Visit(version, (_, bytes) => total += bytes);
            return total;
        }
    }

    public static long CountOwnedBy(this History history, string? key)
    {
        long total = 0;
        history.Visit(history.Latest.Number, (owner, bytes) => total += owner == key ? bytes : 0);
        return total;
    }

    /// <summary>By the name of the key, which is empty where there was none.</summary>
    public static Dictionary<string, long> CountByOwner(this History history)
    {
        Dictionary<string, long> shares = [];
        history.Visit(history.Latest.Number, (owner, bytes) => shares[owner ?? ""] = shares.GetValueOrDefault(owner ?? "") + bytes);
        return shares;
    }

    /// <summary>Gives the parts that are new in the latest version to the key that has asked for it.</summary>
    public static History WrittenBy(this History history, string? key)
    {
        return key is null ? history : history with
        {
            Bases = ChangeIfNew(history.Bases, part => part with { Owner = key }),
            Layers = ChangeIfNew(history.Layers, part => part with { Owner = key }),
            Attributes = ChangeIfNew(history.Attributes, part => part with { Owner = key }),
        };

        T[] ChangeIfNew<T>(T[] parts, Func<T, T> change)
            where T : IPart => parts is [.., var last] && last.Version == history.Latest.Number ? [.. parts[..^1], change(last)] : parts;
    }

    /// <summary>What the engine makes of a graph by itself, such as merged bases, indexes and logs, belongs to its importer.</summary>
    private static void Visit(this History history, int version, Action<string?, long> add)
    {
        foreach (StoredBase part in history.Bases.Where(part => part.Version <= version))
        {
            add(part.Owner, part.Write.CountBytes());
        }

        foreach (StoredLayer part in history.Layers.Where(part => part.Version <= version))
        {
            add(part.Owner, part.Bytes);
        }

        foreach (StoredAttributes part in history.Attributes.Where(part => part.Version <= version))
        {
            add(part.Owner, part.Write.CountBytes());
        }

        foreach (StoredIndex part in history.Indexes?.Where(part => part.Version <= version) ?? [])
        {
            StoredVersion user = history.Find(part.Version) ?? history.Kept.First(kept => kept.Number > part.Version);
            add(history.BaseOf(user.Number).Owner, (long)IndexBytesPerVertex * user.Facts.Vertices);
        }

        if (version == history.Latest.Number)
        {
            add(history.Bases[^1].Owner, history.LogWrites.Sum(write => write.CountBytes()));
        }
    }
}
