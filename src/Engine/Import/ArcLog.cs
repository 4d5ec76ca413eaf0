using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Engine.Import;

/// <summary>A list of arcs of which only the last few are in memory. An arc takes one word, and a second if its weight is not 1.</summary>
internal sealed class ArcLog(SpillFile spill, int bufferWords)
{
    private readonly List<(long Offset, int Words)> _spilled = [];
    private readonly long[] _buffer = new long[bufferWords];
    private int _used;

    public long Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int from, int to, double weight)
    {
        if (_used + 2 > _buffer.Length)
        {
            Spill();
        }

        long word = ((long)from << 32) | (uint)to;
        _buffer[_used++] = weight == 1 ? word : ~word;
        if (weight != 1)
        {
            _buffer[_used++] = BitConverter.DoubleToInt64Bits(weight);
        }

        Count++;
    }

    /// <summary>The arcs, a buffer at a time. Each is good until the next.</summary>
    public IEnumerable<ArcRun> Read()
    {
        long[] words = _spilled.Count > 0 ? new long[_buffer.Length] : [];
        foreach ((long offset, int count) in _spilled)
        {
            spill.Read(offset, MemoryMarshal.AsBytes(words.AsSpan(0, count)));
            yield return new(words, count);
        }

        yield return new(_buffer, _used);
    }

    private void Spill()
    {
        _spilled.Add((spill.Append(MemoryMarshal.AsBytes(_buffer.AsSpan(0, _used))), _used));
        _used = 0;
    }
}

internal readonly record struct Arc(int From, int To, double Weight);

internal readonly record struct ArcRun(long[] Words, int Length)
{
    public Enumerator GetEnumerator() => new(Words.AsSpan(0, Length));

    public ref struct Enumerator(ReadOnlySpan<long> words)
    {
        private readonly ReadOnlySpan<long> _words = words;
        private int _next;

        public Arc Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (_next >= _words.Length)
            {
                return false;
            }

            long word = _words[_next++];
            double weight = word >= 0 ? 1 : BitConverter.Int64BitsToDouble(_words[_next++]);
            word = word >= 0 ? word : ~word;
            Current = new((int)(word >> 32), (int)word, weight);
            return true;
        }
    }
}
