using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// What one worker sends another in a batch of an aggregation. It has a fixed number of parts, so that threads can write and read them
/// in parallel however many each worker has. Its words are the end of each part, and then the parts.
/// </summary>
internal sealed class BatchMessage
{
    public const int Parts = 64;

    private readonly List<int>[] _parts = [.. Enumerable.Range(0, Parts).Select(_ => new List<int>())];
    private byte[] _buffer = [];

    public static ReadOnlyMemory<byte> PartOf(ReadOnlyMemory<byte> message, int part)
    {
        ReadOnlySpan<int> ends = MemoryMarshal.Cast<byte, int>(message.Span);
        int start = part == 0 ? Parts : ends[part - 1];
        return message[(sizeof(int) * start)..(sizeof(int) * ends[part])];
    }

    /// <summary>Empties a part, and returns it for the caller to fill.</summary>
    public List<int> BeginPart(int part)
    {
        _parts[part].Clear();
        return _parts[part];
    }

    /// <summary>The bytes are good until the next call.</summary>
    public ReadOnlyMemory<byte> ToBytes()
    {
        int length = sizeof(int) * (Parts + _parts.Sum(part => part.Count));
        if (_buffer.Length < length)
        {
            _buffer = GC.AllocateUninitializedArray<byte>(length + (length / 4));
        }

        Span<int> words = MemoryMarshal.Cast<byte, int>(_buffer.AsSpan());
        int end = Parts;
        for (int part = 0; part < Parts; part++)
        {
            _parts[part].CopyTo(words[end..]);
            end += _parts[part].Count;
            words[part] = end;
        }

        return _buffer.AsMemory(0, length);
    }
}
