using System.Runtime.InteropServices;
using System.Text;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Teamwork;

/// <summary>
/// Named arrays of plain values: the state of a job, or its result. An array that has been put in must not change any more.
/// The stored form is a format number and a count, then for each array the lengths of its name and of its bytes, the name and the bytes.
/// </summary>
public sealed class Bundle
{
    private const int FirstFormat = 1;
    private const int NewestFormat = 2;

    private readonly SortedDictionary<string, Section> _sections = new(StringComparer.Ordinal);

    /// <summary>
    /// Whether 0.1.109, which passes over the arrays that it does not know, would take the rest for another result.
    /// Such a bundle is stored in format 2, which has the same layout and which that release refuses by name.
    /// </summary>
    public bool NeedsSecondFormat { get; set; }

    public long Bytes =>
        (2 * sizeof(int)) + _sections.Sum(entry => sizeof(int) + sizeof(long) + entry.Key.Length + entry.Value.Bytes);

    /// <exception cref="InvalidDataException">The format is a newer one.</exception>
    public static Bundle Read(Stream stored)
    {
        using BinaryReader reader = new(stored, Encoding.ASCII, leaveOpen: true);
        int format = reader.ReadInt32();
        if (format is < FirstFormat or > NewestFormat)
        {
            throw new InvalidDataException($"has format {format}, which needs a newer Coterie than this one of format {NewestFormat}");
        }

        Bundle bundle = new() { NeedsSecondFormat = format > FirstFormat };
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            int nameLength = reader.ReadInt32();
            long bytes = reader.ReadInt64();
            string name = new(reader.ReadChars(nameLength));
            bundle._sections[name] = Section.Of(ReadWords(stored, bytes)) with { Bytes = bytes, IsRaw = true };
        }

        return bundle;
    }

    public void Set<T>(string name, T[] values)
        where T : unmanaged => _sections[name] = Section.Of(values);

    public void SetValue<T>(string name, T value)
        where T : unmanaged => Set(name, [value]);

    /// <summary>The array as the type that it was put in with, or null.</summary>
    public unsafe T[]? Get<T>(string name)
        where T : unmanaged
    {
        if (!_sections.TryGetValue(name, out Section? section) || !section.IsRaw)
        {
            return (T[]?)section?.Values;
        }

        T[] values = GC.AllocateUninitializedArray<T>((int)(section.Bytes / sizeof(T)));
        fixed (void* from = (long[])section.Values, to = values)
        {
            Buffer.MemoryCopy(from, to, section.Bytes, section.Bytes);
        }

        Set(name, values);
        return values;
    }

    public T GetValue<T>(string name, T otherwise)
        where T : unmanaged => Get<T>(name) is [var value] ? value : otherwise;

    /// <summary>Removes the arrays whose names start with this.</summary>
    public void Remove(string prefix)
    {
        foreach (string name in _sections.Keys.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)).ToList())
        {
            _sections.Remove(name);
        }
    }

    /// <summary>A bundle of the same arrays, which later changes to this one do not touch.</summary>
    public Bundle Copy()
    {
        Bundle copy = new() { NeedsSecondFormat = NeedsSecondFormat };
        foreach ((string name, Section section) in _sections)
        {
            copy._sections[name] = section;
        }

        return copy;
    }

    /// <summary>The stored form in pieces of this length, and then the rest. Each is good until the next is taken.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> ToPieces(int length)
    {
        byte[] piece = new byte[Math.Min(length, Bytes)];
        int filled = 0;
        foreach (Section part in ListStoredParts())
        {
            for (long done = 0; done < part.Bytes;)
            {
                int count = (int)Math.Min(part.Bytes - done, piece.Length - filled);
                part.CopyTo(piece.AsSpan(filled, count), from: done);
                done += count;
                filled = (filled + count) % piece.Length;
                if (filled == 0)
                {
                    yield return piece;
                }
            }
        }

        if (filled > 0)
        {
            yield return piece.AsMemory(0, filled);
        }
    }

    private IEnumerable<Section> ListStoredParts()
    {
        yield return Section.Of([NeedsSecondFormat ? NewestFormat : FirstFormat, _sections.Count]);
        foreach ((string name, Section section) in _sections)
        {
            yield return Section.Of([name.Length]);
            yield return Section.Of([section.Bytes]);
            yield return Section.Of(Encoding.ASCII.GetBytes(name));
            yield return section;
        }
    }

    /// <summary>Reads into words, because an array of bytes could not hold more than 2 GB.</summary>
    private static long[] ReadWords(Stream stored, long bytes)
    {
        const int BytesAtOnce = 1 << 30;
        long[] words = GC.AllocateUninitializedArray<long>((int)((bytes + sizeof(long) - 1) / sizeof(long)));
        for (long done = 0; done < bytes; done += BytesAtOnce)
        {
            int length = (int)Math.Min(BytesAtOnce, bytes - done);
            Span<long> part = words.AsSpan((int)(done / sizeof(long)), (length + sizeof(long) - 1) / sizeof(long));
            stored.ReadExactly(MemoryMarshal.AsBytes(part)[..length]);
        }

        return words;
    }

    /// <param name="IsRaw">Whether the values were read as words, and their type is not known yet.</param>
    private sealed record Section(Array Values, long Bytes, bool IsRaw = false)
    {
        public static unsafe Section Of<T>(T[] values)
            where T : unmanaged => new(values, (long)sizeof(T) * values.Length);

        /// <param name="from">An offset in bytes, which may be past the reach of a span.</param>
        public unsafe void CopyTo(Span<byte> target, long from)
        {
            fixed (byte* first = &MemoryMarshal.GetArrayDataReference(Values))
            {
                new ReadOnlySpan<byte>(first + from, target.Length).CopyTo(target);
            }
        }
    }
}
