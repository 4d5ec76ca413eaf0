using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// Adds up one vertex's links to each community, in a table with a place for every label. One thread owns it.
/// <para>Reading the labels, adding and collecting are separate loops, which take four arcs at a time. In one loop each step would wait
/// for the one before, which takes twice as long.</para>
/// </summary>
internal sealed unsafe class LinkCounter
{
    /// <summary>Of more labels than this, the sums are hashed. A table for each thread would be a large share of a job's memory.</summary>
    public const int MostLabelsInTable = 1 << 21;

    private const int Step = 4;

    private LabelWeights? _hashed;
    private long[] _sums = [];
    private int[] _labels = [];
    private long[] _links = [];
    private int _labelsOfTable;
    private int _length;

    /// <summary>The labels that <see cref="TakeAtLeast"/> has kept come first.</summary>
    public int[] Labels => _labels;

    /// <summary>The links to each of <see cref="Labels"/>.</summary>
    public long[] Links => _links;

    /// <summary>Readies the counter for labels below this number. The table is made only when a row needs it.</summary>
    public void Begin(int labels)
    {
        _hashed = labels > MostLabelsInTable ? new() : null;
        _hashed?.Begin(labels);
        _labelsOfTable = _hashed is null ? labels : 0;
    }

    /// <summary>Counts the row, and returns its links to <paramref name="own"/>, which are then forgotten.</summary>
    public long Read(Row row, int[] labelOf, int own)
    {
        Reserve(row.Length);
        if (_hashed is not null)
        {
            _hashed.Add(row, labelOf);
            return _hashed.Remove(own);
        }

        ReadOnlySpan<int> neighbours = row.Targets;
        Span<int> labels = _labels.AsSpan(0, neighbours.Length);
        for (int i = 0; i < neighbours.Length; i++)
        {
            labels[i] = labelOf[neighbours[i]];
        }

        _length = neighbours.Length;
        fixed (int* weights = row.Words[row.Length..])
        {
            if (row.Weights == WeightWords.None)
            {
                Add(default(UnitWeights));
            }
            else if (row.Weights == WeightWords.One)
            {
                Add(new NarrowWeights(weights));
            }
            else
            {
                Add(new WideWeights(weights));
            }
        }

        long linksToOwn = _sums[own];
        _sums[own] = 0;
        return linksToOwn;
    }

    /// <summary>Counts the links to the labels in a range.</summary>
    public void ReadWithin(Row row, int[] labelOf, LabelRange range)
    {
        Reserve(row.Length);
        ReadOnlySpan<int> neighbours = row.Targets;
        int[] places = _labels;
        int length = 0;
        for (int i = 0; i < neighbours.Length; i++)
        {
            // Every place is written and only some are kept, because a branch on the range could not be predicted.
            places[length] = i;
            length += range.Contains(labelOf[neighbours[i]]) ? 1 : 0;
        }

        long[] links = _links;
        for (int i = 0; i < length; i++)
        {
            links[i] = row.WeightAt(places[i]);
            places[i] = labelOf[neighbours[places[i]]];
        }

        if (_hashed is not null)
        {
            _hashed.AddLabelled(places.AsSpan(0, length), links);
            return;
        }

        _length = length;
        fixed (long* weights = links)
        {
            Add(new WideWeights(weights));
        }
    }

    /// <summary>Empties the table. Keeps each label with at least so many links, and returns how many those are.</summary>
    public int TakeAtLeast(long least)
    {
        if (_hashed is not null)
        {
            return _hashed.DrainAtLeast(least, _labels, _links);
        }

        int length = _length;
        nint count = 0;
        fixed (long* sums = _sums, links = _links)
        fixed (int* labels = _labels)
        {
            // A label that comes again finds its sum cleared, so the last step is filled up with the first label.
            labels[length] = labels[0];
            labels[length + 1] = labels[0];
            labels[length + 2] = labels[0];
            for (int i = 0; i < length; i += Step)
            {
                int a = labels[i];
                int b = labels[i + 1];
                int c = labels[i + 2];
                int d = labels[i + 3];
                long toA = Take(sums + a);
                long toB = Take(sums + b);
                long toC = Take(sums + c);
                long toD = Take(sums + d);
                count = Keep(labels, links, count, a, toA, least);
                count = Keep(labels, links, count, b, toB, least);
                count = Keep(labels, links, count, c, toC, least);
                count = Keep(labels, links, count, d, toD, least);
            }
        }

        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Take(long* place)
    {
        long sum = *place;
        *place = 0;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Keep(int* labels, long* links, nint count, int label, long sum, long least)
    {
        labels[count] = label;
        links[count] = sum;
        return count + (sum >= least ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int length)
    {
        if (_labels.Length < length + Step || _sums.Length < _labelsOfTable)
        {
            Grow(length + Step);
        }
    }

    private void Grow(int length)
    {
        Scratch.Reserve(ref _labels, length);
        Scratch.Reserve(ref _links, length);
        _sums = _sums.Length < _labelsOfTable ? LargeArrays.Cleared<long>(_labelsOfTable) : _sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add<TWeights>(TWeights weights)
        where TWeights : struct, IRowWeights
    {
        fixed (long* sums = _sums)
        fixed (int* labels = _labels)
        {
            nint length = _length;
            nint i = 0;
            for (; i + Step <= length; i += Step)
            {
                int a = labels[i];
                int b = labels[i + 1];
                int c = labels[i + 2];
                int d = labels[i + 3];
                sums[a] += weights[i];
                sums[b] += weights[i + 1];
                sums[c] += weights[i + 2];
                sums[d] += weights[i + 3];
            }

            for (; i < length; i++)
            {
                sums[labels[i]] += weights[i];
            }
        }
    }
}
