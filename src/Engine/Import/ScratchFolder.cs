using System.Runtime.CompilerServices;
using Coterie.Formats;

namespace Coterie.Engine.Import;

/// <summary>Where an upload waits. A failure there is the server's and not the file's, and says which setting mends it.</summary>
public static class ScratchFolder
{
    // An engine and its routes share one instance of the settings, which as a record can hold no count itself.
    private static readonly ConditionalWeakTable<EngineSettings, ScratchSpace> Spaces = [];

    /// <summary>The space of the engine that has these settings.</summary>
    public static ScratchSpace Of(EngineSettings settings) => Spaces.GetValue(settings, own => new(own.Scratch, own.MaxScratch));

    public static ScratchStream CreateFile(EngineSettings settings)
    {
        try
        {
            return Of(settings).CreateFile();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Explain(error);
        }
    }

    public static void Append(ScratchStream file, ReadOnlySpan<byte> bytes)
    {
        try
        {
            file.Write(bytes);
        }
        catch (IOException error)
        {
            throw Explain(error);
        }
    }

    public static CoterieException Explain(Exception error) => error switch
    {
        ScratchFullException { IsHopeless: true } => new(ErrorCodes.LimitExceeded, error.Message),
        ScratchFullException => new(ErrorCodes.Unavailable, $"{error.Message} Try again when other imports have ended, or raise it."),
        _ => new(
            ErrorCodes.Unavailable,
            $"The scratch folder cannot hold the request ({error.Message.TrimEnd('.')}); --scratch chooses another."),
    };
}
