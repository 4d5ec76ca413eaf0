using System.Runtime.InteropServices;
using System.Text;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;
using Coterie.Engine.Names;
using Coterie.Engine.Sharding;

namespace Coterie.Engine.Graphs;

/// <summary>Turns the permanent numbers of a version's vertices into names and back.</summary>
internal sealed class VertexNames
{
    // Null if no vertex was ever added or removed.
    private readonly VertexChanges? _changes;
    private readonly Func<Column, ColumnReader> _open;
    private readonly ColumnReader _names;

    // Null unless names are read with the rows, which spares a block of names for each member.
    private readonly ShardedRows? _withRows;
    private ColumnReader? _numbers;
    private ColumnReader? _places;

    public VertexNames(Manifest manifest, Overlay? overlay, Func<Column, ColumnReader> open, ShardedRows? sharded = null)
    {
        Base = manifest;
        _changes = overlay?.Vertices is { IsEmpty: false } changes ? changes : null;
        _open = sharded is null ? open : column => sharded.Improve(open(column));
        _names = _open(manifest.Names.Column);
        _withRows = _names is ResidentColumn && manifest.Numbering is null ? null : sharded;
        OfBase = new(_names, manifest.Names.Firsts);
    }

    public Manifest Base { get; }

    public VertexChanges Changes => _changes ?? VertexChanges.None;

    /// <summary>The names of the base, by their places.</summary>
    public NameIndex OfBase { get; }

    /// <summary>Whether the numbers run from 0 in name order.</summary>
    public bool AreInOrder => Base.Numbering is null && _changes is null;

    /// <summary>The name in UTF-8, once it is loaded.</summary>
    public ReadOnlySpan<byte> this[int vertex] => vertex >= Base.Rows.Rows ? Changes.NameOf(vertex) : NameInBase(vertex);

    public async ValueTask LoadAsync(int[] vertices)
    {
        vertices = _changes is null ? vertices : Array.FindAll(vertices, vertex => vertex < Base.Rows.Rows);
        if (_withRows is not null)
        {
            await _withRows.LoadAsync(vertices);
            return;
        }

        if (Base.Numbering is not null)
        {
            _places ??= _open(Base.Numbering.Places);
            await _places.LoadAsync(vertices);
            vertices = Array.ConvertAll(vertices, PlaceOf);
        }

        await _names.LoadAsync(vertices);
    }

    public async ValueTask<string[]> GetAsync(int[] vertices)
    {
        await LoadAsync(vertices);
        await ReserveStringsAsync(vertices);
        return Array.ConvertAll(vertices, Decode);
    }

    /// <summary>The names of vertices that are given in rising order, in name order.</summary>
    public async ValueTask<string[]> GetSortedAsync(int[] vertices)
    {
        await LoadAsync(vertices);
        await ReserveStringsAsync(vertices);
        return Array.ConvertAll(SortByName(vertices), Decode);
    }

    /// <summary>Puts vertices that are given in rising order, and whose names are loaded, in name order.</summary>
    public int[] SortByName(int[] vertices) =>
        AreInOrder ? vertices : [.. vertices.Order(Comparer<int>.Create((a, b) => NameOrder.Compare(this[a], this[b])))];

    /// <summary>Negative if there is no such vertex.</summary>
    public ValueTask<int> FindAsync(string name) => FindAsync(Encoding.UTF8.GetBytes(name));

    /// <inheritdoc cref="FindAsync(string)"/>
    public async ValueTask<int> FindAsync(byte[] name)
    {
        int added = _changes is null ? -1 : Changes.FindAdded(name);
        if (added >= 0)
        {
            return added;
        }

        int vertex = await OfBase.FindAsync(name);
        if (vertex >= 0 && Base.Numbering is not null)
        {
            _numbers ??= _open(Base.Numbering.Numbers);
            await _numbers.LoadAsync([vertex]);
            vertex = MemoryMarshal.Read<int>(_numbers[vertex]);
        }

        return _changes?.Removed.Contains(vertex) == true ? -1 : vertex;
    }

    /// <summary>Those of the numbers whose vertices have not been removed.</summary>
    public async ValueTask<int[]> KeepPresentAsync(int[] numbers)
    {
        if (Base.Numbering is not null)
        {
            _places ??= _open(Base.Numbering.Places);
            await _places.LoadAsync(Array.FindAll(numbers, number => number < Base.Rows.Rows));
        }

        return Array.FindAll(numbers, IsPresent);

        bool IsPresent(int number) =>
            number < Base.Rows.Rows ? PlaceOf(number) >= 0 && !Changes.Removed.Contains(number) : Changes.AddedNames.ContainsKey(number);
    }

    public void Release()
    {
        _names.Release();
        _numbers?.Release();
        _places?.Release();
    }

    private ValueTask ReserveStringsAsync(int[] vertices)
    {
        long bytes = 0;
        foreach (int vertex in vertices)
        {
            bytes += this[vertex].Length;
        }

        return Reservation.GrowCurrentAsync(Footprint.OfStrings(vertices.Length, bytes));
    }

    private ReadOnlySpan<byte> NameInBase(int vertex) => _withRows is null ? _names[PlaceOf(vertex)] : _withRows.NameOf(vertex);

    private int PlaceOf(int vertex) => _places is null ? vertex : MemoryMarshal.Read<int>(_places[vertex]);

    private string Decode(int vertex) => Encoding.UTF8.GetString(this[vertex]);
}
