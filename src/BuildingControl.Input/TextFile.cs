using System.Text;
using System.Text.Unicode;

namespace BuildingControl.Input;

/// <summary>The one place where users' files become text.</summary>
internal static class TextFile
{
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and anything else as Latin-1 with Windows's additions.</summary>
    /// <exception cref="BadInputException">The file is missing, too large, or not text.</exception>
    public static string Read(string path, int maxMegabytes)
    {
        try
        {
            if (Directory.Exists(path))
                throw new BadInputException(path, "this is a folder. Name a file.");
            using var file = File.OpenRead(path);
            var limit = maxMegabytes * 1_000_000L;
            var tooLarge = new BadInputException(
                path,
                $"the file is larger than the limit of {maxMegabytes} MB. Cut it down to what is needed."
            );
            if (file.CanSeek && file.Length > limit)
                throw tooLarge;

            // Pipes and devices have no length to go by.
            using var bytes = new MemoryStream(file.CanSeek ? (int)file.Length : 0);
            var chunk = new byte[1 << 16];
            for (int read; (read = file.Read(chunk)) > 0; )
                bytes.Write(chunk, 0, bytes.Length + read > limit ? throw tooLarge : read);
            return Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), path);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException(path, "there is no such file. Check the path.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(path, $"the file cannot be read. {e.Message}");
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes, string path)
    {
        if (bytes.StartsWith("PK\x03\x04"u8) || bytes is [0x1F, 0x8B, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new BadInputException(
                path,
                "this is a workbook or an archive. Unpack it, or save it as plain text or CSV."
            );
        }

        var text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8.GetString(bytes),
            _ => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Western).GetString(bytes),
        };
        text = text.TrimStart('\uFEFF').TrimEnd('\0', '\x1A');
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new BadInputException(
                path,
                "this is not a text file. Save it as plain text, in UTF-8 if you can choose."
            );
        }

        return text.Contains('\n', StringComparison.Ordinal) ? text : text.Replace('\r', '\n');
    }
}
