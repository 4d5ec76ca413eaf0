using Coterie.Formats.Tables;

namespace Coterie.Formats.Graphs;

/// <summary>A way in which a table's cells can hold a graph. Once a file is known to be a table, these formats compete for it.</summary>
internal interface ITableLayout
{
    /// <summary>As messages call it, such as "an adjacency matrix".</summary>
    string Description { get; }

    /// <summary>Says how well the layout explains the first rows.</summary>
    /// <param name="sample">Has at least one row.</param>
    Evidence Explain(TableSample sample, string extension);
}
