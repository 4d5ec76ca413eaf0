using System.Buffers;
using System.Text.Json;

namespace Coterie.Contracts.Calls;

/// <summary>
/// Imports edges from memory as a file, so that there is one way to import. The file is JSON, in which every name stands exactly
/// and nothing has to be guessed.
/// </summary>
public static class EdgeImport
{
    private const int LargestInMemory = 16 << 20;

    public static async Task<Graph> RunAsync(
        ICoterie coterie,
        string name,
        IEnumerable<Edge> edges,
        string? idempotencyKey,
        Precondition? precondition,
        CancellationToken cancellation)
    {
        ArrayBufferWriter<byte> buffer = new();
        await using Utf8JsonWriter json = new(buffer);
        FileStream? spilled = null;
        try
        {
            bool weighted = false;
            long count = 0;
            json.WriteStartObject();
            json.WriteStartArray("edges"u8);
            foreach (Edge edge in edges)
            {
                cancellation.ThrowIfCancellationRequested();
                Check(edge, count);
                Write(json, edge);
                weighted |= edge.Weight != 1;
                count++;
                if (buffer.WrittenCount + json.BytesPending >= LargestInMemory)
                {
                    spilled ??= CreateTemporaryFile();
                    await MoveAsync(json, buffer, spilled, cancellation);
                }
            }

            json.WriteEndArray();
            json.WriteEndObject();
            await using Stream content = (Stream?)spilled ?? new MemoryStream();
            await MoveAsync(json, buffer, content, cancellation);
            content.Position = 0;
            ReadingOptions options = new() { InputFormat = "json", Unweighted = !weighted };
            return await coterie.ImportAsync(name, content, options, progress: null, idempotencyKey, precondition, cancellation);
        }
        finally
        {
            spilled?.Dispose();
        }
    }

    private static void Check(Edge edge, long index)
    {
        if (!IsName(edge.Source) || !IsName(edge.Target))
        {
            throw new CoterieException(ErrorCodes.InvalidRequest, $"edges[{index}]: A name must be valid Unicode text, and not empty.");
        }

        if (!double.IsFinite(edge.Weight) || edge.Weight < 0)
        {
            throw new CoterieException(
                ErrorCodes.InvalidRequest, $"edges[{index}]: A weight must be a finite positive number, not {edge.Weight}.");
        }
    }

    /// <summary>Half of a surrogate pair would be written as U+FFFD, and two names could then become one.</summary>
    private static bool IsName(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return false;
        }

        for (int i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
            {
                i++;
            }
            else if (char.IsSurrogate(text[i]))
            {
                return false;
            }
        }

        return true;
    }

    private static void Write(Utf8JsonWriter json, Edge edge)
    {
        json.WriteStartObject();
        json.WriteString("source"u8, edge.Source);
        json.WriteString("target"u8, edge.Target);
        json.WriteNumber("weight"u8, edge.Weight);
        json.WriteEndObject();
    }

    private static async Task MoveAsync(Utf8JsonWriter json, ArrayBufferWriter<byte> buffer, Stream target, CancellationToken cancellation)
    {
        json.Flush();
        await target.WriteAsync(buffer.WrittenMemory, cancellation);
        buffer.ResetWrittenCount();
    }

    private static FileStream CreateTemporaryFile() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
}
