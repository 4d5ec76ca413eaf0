using System.Collections.Immutable;
using Coterie.Engine.Names;

namespace Coterie.Engine.Graphs;

internal readonly record struct AddedVertex(byte[] Name, int Number);

/// <summary>The vertices that a version has and its base lacks, and the reverse.</summary>
/// <param name="Added">In name order.</param>
/// <param name="Removed">Numbers of the base.</param>
internal sealed record VertexChanges(
    ImmutableSortedSet<AddedVertex> Added, ImmutableDictionary<int, byte[]> AddedNames, ImmutableHashSet<int> Removed, long Bytes)
{
    private const int BytesPerEntry = 144;

    public static VertexChanges None { get; } =
        new(ImmutableSortedSet.Create<AddedVertex>(Comparer<AddedVertex>.Create((a, b) => NameOrder.Compare(a.Name, b.Name))), [], [], 0);

    /// <summary>Whether no vertex was ever added or removed.</summary>
    public bool IsEmpty => Bytes == 0;

    public byte[] NameOf(int number) => AddedNames[number];

    public int FindAdded(byte[] name) => Added.TryGetValue(new(name, 0), out AddedVertex found) ? found.Number : -1;

    /// <param name="baseNumbers">Lower numbers belong to the base.</param>
    public VertexChanges With(Patch patch, int baseNumbers)
    {
        AddedVertex[] gone = [.. patch.Removed.Where(AddedNames.ContainsKey).Select(number => new AddedVertex(AddedNames[number], number))];
        AddedVertex[] added = Array.FindAll(patch.Added, vertex => vertex.Number >= baseNumbers && !AddedNames.ContainsKey(vertex.Number));
        int[] removed = Array.FindAll(patch.Removed, number => number < baseNumbers ? !Removed.Contains(number) : IsEmpty);
        return gone.Length + added.Length + removed.Length == 0 ? this : new(
            Added.Except(gone).Union(added),
            AddedNames.RemoveRange(gone.Select(vertex => vertex.Number))
                .AddRange(added.Select(vertex => KeyValuePair.Create(vertex.Number, vertex.Name))),
            Removed.Union(removed),
            Bytes + ((long)BytesPerEntry * (added.Length + removed.Length)) + added.Sum(vertex => (long)vertex.Name.Length));
    }
}
