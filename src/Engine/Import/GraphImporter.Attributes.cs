using Coterie.Contracts.Storage;
using Coterie.Engine.Names;
using Coterie.Formats;
using Coterie.Formats.Attributes;

namespace Coterie.Engine.Import;

/// <summary>The attributes of an imported graph.</summary>
internal sealed partial class GraphImporter
{
    /// <summary>Null if there are none.</summary>
    /// <param name="names">Sorted.</param>
    private async Task<WrittenAttributes?> StoreAttributesAsync(
        InputFile file, AttributeTable table, AttributeInfo[] columns, NameTable names)
    {
        if (columns.Length == 0)
        {
            return null;
        }

        int vertices = names.Sorted.Length;
        IEnumerable<IEnumerable<(int, object)>> rows = Enumerable.Range(0, vertices).Select(table.ValuesOf);
        return await WriteAttributesAsync(columns, vertices, 2 * table.Bytes, rows.ToAsyncEnumerable());
    }
}
