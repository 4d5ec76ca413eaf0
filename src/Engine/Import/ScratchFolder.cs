using Coterie.Formats;

namespace Coterie.Engine.Import;

/// <summary>Where an upload waits. A failure there is the server's and not the file's, and says which setting mends it.</summary>
public static class ScratchFolder
{
    public static FileStream CreateFile(EngineSettings settings)
    {
        try
        {
            return ScratchFile.Create(settings.Scratch);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Explain(error);
        }
    }

    public static void Append(FileStream file, ReadOnlySpan<byte> bytes)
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

    public static CoterieException Explain(Exception error) =>
        new(
            ErrorCodes.Unavailable,
            $"The scratch folder cannot hold the request ({error.Message.TrimEnd('.')}); --scratch chooses another.");
}
