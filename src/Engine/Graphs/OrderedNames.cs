using Coterie.Engine.Columns;
using Coterie.Engine.Names;

namespace Coterie.Engine.Graphs;

/// <summary>
/// The names of a version whose vertices have changed, as the column that they would make. Its blocks may be empty, or
/// of any size.
/// </summary>
internal sealed class OrderedNames(Column shape, VertexNames names, VertexOrder order) : ColumnReader(shape)
{
    public override bool IsStored => false;

    public override ReadOnlySpan<byte> this[int row] => names[order.Numbers[row]];

    public static NameIndex Index(VertexNames names, VertexOrder order)
    {
        (Column stored, byte[][] firsts) = names.Base.Names;
        Column shape = stored with { Rows = order.Numbers.Length, Bytes = stored.Bytes + names.Changes.Bytes, Firsts = order.BlockStarts };
        return new(new OrderedNames(shape, names, order), firsts.Length > 0 ? firsts : [[]], stored);
    }

    public override ValueTask LoadAsync(ReadOnlySpan<int> rows) =>
        names.LoadAsync(Array.ConvertAll(rows.ToArray(), row => order.Numbers[row]));

    public override void Release() => names.Release();
}
