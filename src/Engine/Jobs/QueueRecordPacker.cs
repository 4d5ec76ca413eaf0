using System.Text.Json;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Jobs;

/// <summary>Each start and end of a job stores the ids of all jobs. Packing only those that are new keeps that cheap.</summary>
internal sealed class QueueRecordPacker
{
    private const int FewestJobs = 256;

    private PackedList<string>? _jobs;

    private static ReadOnlySpan<byte> Opening => "\"jobs\":["u8;

    /// <summary>The record's JSON, gzipped. Null for a short record.</summary>
    public byte[]? TryPack(QueueRecord record)
    {
        if (record.Jobs.Length < FewestJobs)
        {
            return null;
        }

        ReadOnlySpan<byte> frame = JsonSerializer.SerializeToUtf8Bytes(record with { Jobs = [] }, JobJson.Default.QueueRecord);
        int start = frame.IndexOf(Opening) + Opening.Length;
        _jobs ??= new(JobJson.Default.StringArray);
        return GzipMember.Join([GzipMember.Of(frame[..start]), .. _jobs.Pack(record.Jobs), GzipMember.Of(frame[start..])]);
    }
}
