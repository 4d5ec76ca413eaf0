using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Coterie.Algorithms.Collections;

/// <summary>Hints that make large arrays, and scattered reads of them, cheaper. None changes a result.</summary>
internal static partial class Memory
{
    private const int HugePage = 2 << 20;
    private const int SmallPage = 4 << 10;
    private const int AdviseHugePages = 14;

    /// <summary>An array that is not cleared. On Linux a large one asks for huge pages, which save most page faults and misses of the address cache.</summary>
    public static unsafe T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)length * sizeof(T);
        if (bytes >= HugePage && OperatingSystem.IsLinux())
        {
            fixed (T* start = array)
            {
                _ = Advise((nuint)start & ~(nuint)(SmallPage - 1), (nuint)bytes, AdviseHugePages);
            }
        }

        return array;
    }

    public static T[] Cleared<T>(int length)
        where T : unmanaged
    {
        T[] array = Uninitialized<T>(length);
        Array.Clear(array);
        return array;
    }

    /// <summary>As <see cref="Scratch.Reserve"/>, for large arrays that are read at random.</summary>
    public static void Reserve<T>(ref T[] array, int length)
        where T : unmanaged
    {
        if (array.Length < length)
        {
            T[] larger = Memory.Cleared<T>((int)Math.Min(2L * length, Array.MaxLength));
            array.CopyTo(larger, 0);
            array = larger;
        }
    }

    /// <summary>Starts loading an element that will soon be read. The index may lie outside the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(T[] array, int index)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array)) + index);
        }
    }

    /// <summary>Starts loading a value that will soon be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void PrefetchAt<T>(ref readonly T place)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(in place));
        }
    }

    /// <summary>Starts loading the beginning of a row that will soon be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(ReadOnlySpan<int> row)
    {
        if (Sse.IsSupported)
        {
            int* start = (int*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(row));
            Sse.Prefetch0(start);
            Sse.Prefetch0(start + 16);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint start, nuint length, int advice);
}
