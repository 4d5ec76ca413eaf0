using Coterie.Engine.Columns;
using Coterie.Engine.Names;

namespace Coterie.Engine.Graphs;

/// <summary>
/// The names of a version whose vertices have changed, or of a part of a version, as the column that they would make.
/// Its blocks may be empty, or of any size.
/// </summary>
internal sealed class OrderedNames(Column shape, VertexNames names, Converter<int, int> numberOf) : ColumnReader(shape)
{
    public override bool IsStored => false;

    public override ReadOnlySpan<byte> this[int row] => names[numberOf(row)];

    /// <param name="numberOf">The permanent number of the vertex at a place.</param>
    /// <param name="blockStarts">As in <see cref="VertexOrder"/>.</param>
    public static NameIndex Index(VertexNames names, int count, Converter<int, int> numberOf, int[] blockStarts)
    {
        (Column stored, byte[][] firsts) = names.Base.Names;
        Column shape = stored with { Rows = count, Bytes = stored.Bytes + names.Changes.Bytes, Firsts = blockStarts };
        return new(new OrderedNames(shape, names, numberOf), firsts.Length > 0 ? firsts : [[]], stored);
    }

    public override ValueTask LoadAsync(ReadOnlySpan<int> rows) => names.LoadAsync(Array.ConvertAll(rows.ToArray(), numberOf));

    public override void Release() => names.Release();
}
