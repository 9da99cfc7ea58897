# Completion of cachenet for fish.

function __cachenet_reply
    set -l words (commandline -opc)
    set -l typed (commandline -ct | string unescape)
    set -l program (string replace -r '^~/' $HOME/ -- $words[1])
    $program __complete -- $words[2..] "$typed" 2>/dev/null
end

function __cachenet_words
    set -l reply (__cachenet_reply)
    string join \n -- $reply[2..]
    if test "$reply[1]" = folders
        __fish_complete_directories (commandline -ct) ''
    end
end

function __cachenet_takes_files
    set -l reply (__cachenet_reply)
    test "$reply[1]" = files
end

complete -c cachenet --no-files --arguments '(__cachenet_words)'
complete -c cachenet --condition __cachenet_takes_files --force-files
