namespace Coterie.Contracts.Storage;

/// <summary>Names a column: the write that made it, which is never repeated, and its name within that write.</summary>
public readonly record struct ColumnId(Guid Write, string Name)
{
    /// <summary>With <see cref="Block.TargetBytes"/>, this makes a shard about 4 MB.</summary>
    public const int BlocksPerShard = 256;

    public ShardId Shard(int number) => new(this, number);
}

/// <summary>Names a shard: a run of <see cref="ColumnId.BlocksPerShard"/> blocks of one column, which it numbers from 0.</summary>
public readonly record struct ShardId(ColumnId Column, int Number)
{
    /// <summary>The shard as text. This is part of the stored format.</summary>
    public string Key => $"{Column.Write:N}/{Column.Name}/{Number}";

    public static ShardId Parse(string key) => key.Split('/') is [var write, var name, var number]
        ? new(new(Guid.Parse(write), name), int.Parse(number, provider: null))
        : throw new FormatException(key);
}

/// <summary>Where a row lies in a shard.</summary>
[GenerateSerializer, Immutable, Alias("coterie.row-place")]
public readonly record struct RowPlace([property: Id(0)] int Block, [property: Id(1)] int Row);
