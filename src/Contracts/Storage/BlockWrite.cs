using System.Text.Json.Serialization;

namespace Coterie.Contracts.Storage;

/// <summary>Columns that are written together and deleted together.</summary>
/// <param name="MostBlocks">For each column, a number of blocks that it does not exceed.</param>
[GenerateSerializer, Immutable, Alias("coterie.write")]
public sealed record BlockWrite([property: Id(0)] Guid Id, [property: Id(1)] Dictionary<string, int> MostBlocks)
{
    /// <summary>What was written. 0 until that is known, and in what 0.1.109 has stored.</summary>
    [Id(10), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long Bytes { get; init; }

    /// <summary>Where <see cref="Bytes"/> is not known, the last block of each column is taken to be half full.</summary>
    public long CountBytes() => Bytes > 0
        ? Bytes
        : MostBlocks.Sum(column => (long)(Math.Max(0, column.Value - 0.5) * SizeOfBlocksIn(column.Key)));

    private static int SizeOfBlocksIn(string column) => column == StoredBundle.ColumnName ? StoredBundle.BlockBytes : Block.TargetBytes;
}

/// <summary>Named arrays in the store: their bytes, cut into the rows of one column, a row to a block.</summary>
[GenerateSerializer, Immutable, Alias("coterie.stored-bundle")]
public sealed record StoredBundle([property: Id(0)] Guid Write, [property: Id(1)] int Blocks)
{
    public const int BlockBytes = 64 << 10;

    internal const string ColumnName = "bundle";

    /// <inheritdoc cref="BlockWrite.Bytes"/>
    [Id(10), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long Bytes { get; init; }

    public ColumnId Column => new(Write, ColumnName);

    public BlockWrite ToWrite() => new(Write, new() { [ColumnName] = Blocks }) { Bytes = Bytes };
}

/// <summary>A result's copy of its graph's names, in name order, and the index to them.</summary>
[GenerateSerializer, Immutable, Alias("coterie.stored-names")]
public sealed record StoredNames([property: Id(0)] Guid Write)
{
    /// <inheritdoc cref="BlockWrite.Bytes"/>
    [Id(10), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long Bytes { get; init; }
}

[GenerateSerializer, Immutable, Alias("coterie.written-attributes")]
public sealed record WrittenAttributes([property: Id(0)] Guid Write, [property: Id(1)] AttributeInfo[] Columns)
{
    /// <inheritdoc cref="BlockWrite.Bytes"/>
    [Id(10)]
    public long Bytes { get; init; }
}
