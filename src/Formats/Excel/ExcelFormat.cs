using System.IO.Compression;
using Coterie.Formats.EdgeLists;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Excel;

/// <summary>Excel workbooks, both the zipped kind and the old binary one.</summary>
internal sealed class ExcelFormat : BinaryTableFormat
{
    public override string Name => "excel";

    public override string Title => "Excel";

    /// <summary>Many programs write text and call it <c>.xls</c>, so that extension promises nothing.</summary>
    public override string[] Extensions => ["xlsx"];

    public override string MediaType => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    public override bool CanWrite => false;

    public override bool HasSignature(ReadOnlySpan<byte> head) => head is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public override IEnumerable<ReadOnlyMemory<byte>> ReadRows(Stream source, InputFile file) =>
        TabbedText.Of(ExcelTable.ReadBinaryRows(source, file));

    public override IEnumerable<ReadOnlyMemory<byte>>? ReadZippedRows(ZipArchive archive, Stream source, InputFile file)
    {
        if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl/workbook.", StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        ExcelTable.CheckSize(archive, file);
        return TabbedText.Of(ExcelTable.ReadRows(source, file));
    }
}
