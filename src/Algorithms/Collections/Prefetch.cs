using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Coterie.Algorithms.Collections;

/// <summary>Asks the processor to start loading memory that will soon be read. No result depends on it.</summary>
public static class Prefetch
{
    /// <summary>Starts loading an element that will soon be read. The index may lie outside the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Element<T>(T[] array, int index)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array)) + index);
        }
    }

    /// <summary>Starts loading a value that will soon be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Value<T>(ref readonly T place)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(in place));
        }
    }

    /// <summary>Starts loading the beginning of a row that will soon be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Row(ReadOnlySpan<int> row)
    {
        if (Sse.IsSupported)
        {
            int* start = (int*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(row));
            Sse.Prefetch0(start);
            Sse.Prefetch0(start + 16);
        }
    }

    /// <summary>Starts loading a row that will soon be scanned, up to where the processor would follow the scan by itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void RowToScan(ReadOnlySpan<int> row)
    {
        const int VerticesPerLine = 16;
        const int MostLines = 12;
        int* start = (int*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(row));
        for (int place = Math.Min(row.Length, MostLines * VerticesPerLine) - 1; Sse.IsSupported && place >= 0; place -= VerticesPerLine)
        {
            Sse.Prefetch0(start + place);
        }
    }
}
