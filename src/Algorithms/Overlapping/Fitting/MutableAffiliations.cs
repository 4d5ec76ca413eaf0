using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>Chooses rows for vertices. One thread owns it.</summary>
internal interface IRowChooser
{
    /// <summary>Adds the vertex's new entries to the list.</summary>
    void Choose(MutableAffiliations model, int vertex, ReadOnlySpan<int> neighbours, List<Affiliation> row);
}

/// <summary>
/// F during one round. A hash deals the vertices out to batches. Those of a batch choose against the same frozen F,
/// and then every worker takes in all their rows. Only rows that change travel.
/// </summary>
internal sealed class MutableAffiliations
{
    private const int Batches = 8;

    private readonly (int Start, int Length)[] _places;
    private Affiliation[] _entries;
    private int _used;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MutableAffiliations(Affiliations model)
    {
        _places = LargeArrays.Uninitialized<(int, int)>(model.Vertices);
        _used = model.Entries.Length;
        _entries = LargeArrays.Uninitialized<Affiliation>(_used + (_used / 2));
        Totals = [.. model.Totals];
        Sizes = [.. model.Sizes];
        model.Entries.CopyTo(_entries, 0);
        for (int vertex = 0; vertex < _places.Length; vertex++)
        {
            _places[vertex] = (model.Starts[vertex], model[vertex].Length);
        }
    }

    public double[] Totals { get; }

    public int[] Sizes { get; }

    public int Vertices => _places.Length;

    public ReadOnlySpan<Affiliation> this[int vertex] => _entries.AsSpan(_places[vertex].Start, _places[vertex].Length);

    /// <summary>Lets every vertex choose once.</summary>
    public static Affiliations Revise(Network network, Affiliations model, long seed, Func<IRowChooser> create)
    {
        MutableAffiliations current = new(model);
        ThreadChooser?[] choosers = new ThreadChooser[network.Job.Threads.Count];
        List<Affiliation> changes = [];
        for (int batch = 0; batch < Batches; batch++)
        {
            network.ForRanges((thread, first, end) =>
            {
                choosers[thread] ??= new(create());
                choosers[thread]!.Choose(network, current, first, end, seed, batch);
            });
            changes.Clear();
            foreach (ThreadChooser chooser in choosers.OfType<ThreadChooser>())
            {
                changes.AddRange(chooser.Changes);
                chooser.Changes.Clear();
            }

            current.Apply(network.Job.Team.Size == 1 ? changes.AsSpan() : network.Job.Team.Gather(changes.ToArray()));
        }

        return current.Finish();
    }

    /// <summary>Starts loading the rows, whose places are scattered over the graph.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ReadOnlySpan<int> vertices)
    {
        foreach (int vertex in vertices)
        {
            Collections.Prefetch.Element(_entries, _places[vertex].Start);
        }
    }

    /// <param name="changes">The changed rows. Each follows a header entry, whose community is the vertex and whose
    /// strength is the row's length.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(ReadOnlySpan<Affiliation> changes)
    {
        while (!changes.IsEmpty)
        {
            int vertex = changes[0].Community;
            ReadOnlySpan<Affiliation> row = changes.Slice(1, (int)changes[0].Strength);
            Count(this[vertex], -1);
            Count(row, 1);
            ref (int Start, int Length) place = ref _places[vertex];
            if (row.Length > place.Length)
            {
                place.Start = _used;
                _used = _used + row.Length;
                Scratch.Reserve(ref _entries, _used);
            }

            place.Length = row.Length;
            row.CopyTo(_entries.AsSpan(place.Start));
            changes = changes[(1 + row.Length)..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(ReadOnlySpan<Affiliation> row, int sign)
    {
        foreach (Affiliation entry in row)
        {
            Totals[entry.Community] += sign * entry.Strength;
            Sizes[entry.Community] += sign;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Affiliations Finish()
    {
        int[] starts = new int[Vertices + 1];
        Affiliation[] entries = LargeArrays.Uninitialized<Affiliation>(Sizes.Sum());
        for (int vertex = 0; vertex < Vertices; vertex++)
        {
            this[vertex].CopyTo(entries.AsSpan(starts[vertex]));
            starts[vertex + 1] = starts[vertex] + _places[vertex].Length;
        }

        return new(starts, entries, Totals.Length);
    }

    private sealed class ThreadChooser(IRowChooser chooser)
    {
        private readonly List<Affiliation> _row = [];

        public List<Affiliation> Changes { get; } = [];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Choose(Network network, MutableAffiliations current, int first, int end, long seed, int batch)
        {
            for (int vertex = first; vertex < end; vertex++)
            {
                if (SplitMix.Below(Batches, seed, vertex) == batch)
                {
                    _row.Clear();
                    chooser.Choose(current, vertex, network[vertex], _row);
                    if (!MemoryMarshal.AsBytes(current[vertex]).SequenceEqual(MemoryMarshal.AsBytes(_row.AsSpan())))
                    {
                        Changes.Add(new(vertex, _row.Count));
                        Changes.AddRange(_row.AsSpan());
                    }
                }
            }
        }
    }
}
