using Coterie.Formats.Tables;

namespace Coterie.Formats.Graphs;

/// <summary>A format that is only a layout of a table, in text or in a workbook, and so has no syntax to be known by.</summary>
internal abstract class LayoutFormat : GraphFormat, ITableLayout
{
    public abstract string Description { get; }

    public override bool CanWrite => false;

    public override bool ResemblesTable => true;

    public sealed override Evidence Explain(FileStart start) => Evidence.None;

    public abstract Evidence Explain(TableSample sample, string extension);
}
