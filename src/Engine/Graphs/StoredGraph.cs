using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms;
using Coterie.Algorithms.Collections;
using Coterie.Engine.Columns;
using Coterie.Engine.Sharding;

namespace Coterie.Engine.Graphs;

/// <summary>
/// A stored version as a search sees it: a base, and over it the rows that edits have changed. Vertices have their permanent numbers,
/// so after edits these may pass <see cref="VertexCount"/> and leave name order. <see cref="OrderedGraph"/> has neither trait.
/// </summary>
internal sealed class StoredGraph : IGraphView
{
    private static double[] _ones = [];

    private readonly Func<Column, ColumnReader> _open;
    private readonly ColumnReader _rows;
    private readonly ResidentColumn? _residentRows;
    private readonly ShardedRows? _shardedRows;
    private readonly RowMap? _edited;
    private readonly bool _baseIsWeighted;
    private readonly int _baseRows;
    private ColumnReader? _strengths;
    private int[] _unedited = [];

    /// <param name="shards">The base's community shards, if rows are to be read from those.</param>
    public StoredGraph(Manifest manifest, Overlay? overlay, Func<Column, ColumnReader> open, CommunityShards? shards = null)
    {
        Base = manifest;
        Overlay = overlay;
        Totals = overlay?.Totals ?? manifest.Totals;
        _open = open;
        _edited = overlay?.Rows;
        _shardedRows = shards is null ? null : new(manifest.Rows, shards);
        _rows = _shardedRows ?? open(manifest.Rows);
        _baseIsWeighted = manifest.Totals.Weighted;
        _baseRows = manifest.Rows.Rows;
        _residentRows = _rows as ResidentColumn;
        Names = new(manifest, overlay, open, _shardedRows);
    }

    public Manifest Base { get; }

    /// <summary>Null if the version is its base.</summary>
    public Overlay? Overlay { get; }

    public Totals Totals { get; }

    public VertexNames Names { get; }

    /// <summary>How many vertices have each degree that occurs.</summary>
    public SortedDictionary<int, int> DegreeCounts => DegreeStatistics.WithIsolated(Totals, Overlay?.Degrees ?? Base.Degrees);

    /// <summary>Whether reading rows, once they are loaded, never waits for the block store.</summary>
    public bool IsResident => _residentRows is not null;

    public int VertexCount => Totals.Vertices;

    public long EdgeCount => Totals.Edges;

    public double Volume => Totals.Volume;

    public double RootVolume => Totals.RootVolume;

    public bool Weighted => Totals.Weighted;

    private bool StrengthIsRowLength => !_baseIsWeighted && _residentRows is not null;

    public ValueTask LoadRowsAsync(ReadOnlySpan<int> vertices)
    {
        _edited?.PrefetchRows(vertices);
        return _rows.LoadAsync(Unedited(vertices));
    }

    public ValueTask LoadStrengthsAsync(ReadOnlySpan<int> vertices)
    {
        _edited?.PrefetchCodes(vertices);
        if (StrengthIsRowLength)
        {
            return _residentRows!.LoadLengthsAsync(InBase(vertices));
        }

        _edited?.PrefetchEntries(vertices);
        if (_shardedRows is not null)
        {
            _shardedRows.Strengths.PrefetchAll(vertices);
            return default;
        }

        _strengths ??= _open(Base.Strengths);
        return _strengths.LoadAsync(Unedited(vertices));
    }

    public ReadOnlySpan<int> Neighbours(int vertex)
    {
        if (_edited is not null && _edited.Has(vertex))
        {
            return _edited[vertex].Neighbours;
        }

        ReadOnlySpan<int> words = MemoryMarshal.Cast<byte, int>(Row(vertex));
        return _baseIsWeighted ? words[..(words.Length / 3)] : words;
    }

    /// <summary>That of a vertex whose row is loaded. Unlike the length of its neighbours, this does not touch the row.</summary>
    public int Degree(int vertex) => _edited is not null && _edited.Has(vertex) ? _edited[vertex].Degree : Neighbours(vertex).Length;

    public ReadOnlySpan<double> Weights(int vertex)
    {
        if (!Weighted)
        {
            return [];
        }

        if (_edited is not null && _edited.Has(vertex))
        {
            ref readonly EditedRow edited = ref _edited[vertex];
            return edited.HasWeights ? edited.Weights : Ones(edited.Degree);
        }

        ReadOnlySpan<byte> row = Row(vertex);
        return _baseIsWeighted ? MemoryMarshal.Cast<byte, double>(row[(row.Length / 3)..]) : Ones(row.Length / sizeof(int));
    }

    public double Strength(int vertex)
    {
        StrengthCode code = _edited is null ? default : _edited.StrengthCodeOf(vertex);
        if (StrengthIsRowLength && code.GivesDegree && vertex < _baseRows)
        {
            return code.DegreeOr(_residentRows!.WordsIn(vertex));
        }

        if (code.IsEdited)
        {
            return _edited![vertex].Strength;
        }

        return _shardedRows?.Strengths[vertex] ?? MemoryMarshal.Read<double>(_strengths![vertex]);
    }

    /// <summary>Another view of the same version, for another user.</summary>
    public StoredGraph Reopen() => With(Overlay);

    /// <summary>Another view of the same version, which suits searches and not scans.</summary>
    public StoredGraph ReadFrom(CommunityShards shards) => new(Base, Overlay, _open, shards);

    /// <inheritdoc cref="ShardedRows.OnWaited"/>
    public void ReportWaitsTo(Action<long> listener) => _shardedRows?.OnWaited = listener;

    /// <summary>A view of another version on the same base.</summary>
    public StoredGraph With(Overlay? overlay) => new(Base, overlay, _open);

    /// <summary>
    /// Loads the rows of any number of vertices, a piece at a time, and lets go of each piece when the next is asked
    /// for.
    /// </summary>
    public async IAsyncEnumerable<int[]> ScanAsync(IEnumerable<int> vertices)
    {
        foreach (int[] piece in vertices.Chunk(1 << 14))
        {
            await LoadRowsAsync(piece);
            yield return piece;
            Release();
        }
    }

    /// <summary>Goes through a piece of a scan, and has each row on its way from memory some steps before its turn.</summary>
    public IEnumerable<int> LookAhead(int[] piece)
    {
        const int Steps = 8;
        for (int i = 0; i < piece.Length; i++)
        {
            PrefetchRow(piece[Math.Min(i + Steps, piece.Length - 1)]);
            yield return piece[i];
        }
    }

    /// <summary>Lets go of whatever was fetched, between searches.</summary>
    public void Release()
    {
        _rows.Release();
        _strengths?.Release();
        Names.Release();
    }

    /// <summary>The weights of a row from before an edit gave the graph weights.</summary>
    private static ReadOnlySpan<double> Ones(int count)
    {
        double[] ones = _ones;
        if (ones.Length < count)
        {
            ones = [.. Enumerable.Repeat(1.0, 2 * count)];
            _ones = ones;
        }

        return ones.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> InBase(ReadOnlySpan<int> vertices) =>
        Totals.Numbers == _baseRows || !vertices.ContainsAnyInRange(_baseRows, int.MaxValue) ? vertices : WithoutAdded(vertices);

    /// <summary>Those whose rows are still the base's. Good until the next call.</summary>
    private ReadOnlySpan<int> Unedited(ReadOnlySpan<int> vertices)
    {
        if (_edited is null)
        {
            return vertices;
        }

        LargeArrays.Reserve(ref _unedited, vertices.Length);
        int count = 0;
        foreach (int vertex in vertices)
        {
            _unedited[count] = vertex;
            count += _edited.Has(vertex) ? 0 : 1;
        }

        return _unedited.AsSpan(0, count);
    }

    /// <summary>Starts loading the whole of a short row that will soon be scanned.</summary>
    private void PrefetchRow(int vertex)
    {
        if (_edited is not null && _edited.Has(vertex))
        {
            Prefetch.RowToScan(_edited[vertex].Words);
        }
        else if (_residentRows is not null)
        {
            Prefetch.RowToScan(MemoryMarshal.Cast<byte, int>(_residentRows[vertex]));
        }
    }

    private int[] WithoutAdded(ReadOnlySpan<int> vertices) => Array.FindAll(vertices.ToArray(), vertex => vertex < _baseRows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Row(int vertex) => _residentRows is not null ? _residentRows[vertex] : _rows[vertex];
}
