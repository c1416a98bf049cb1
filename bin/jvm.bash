# Sourced by the launchers, with $home set. It sets $java, $modules to the options about modules, and
# $options to the rest of ours followed by the user's. With $sets_up_once true, C2 gets less of set-up to compile.
#
# The JVM reads JAVA_TOOL_OPTIONS and JDK_JAVA_OPTIONS before its command line, and refuses to have two collectors. So
# coming last is not enough for the user's choice to win, and ours is left out wherever $chosen has the same option.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

chosen=" ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-} ${PIPEKRYLOV_JAVA_OPTS:-} "
read -r -d '' -a words <<< "$chosen" || true
for word in ${words[@]+"${words[@]}"}; do
    case $word in
        @*) file=${word#@} ;;
        -XX:VMOptionsFile=* | -XX:Flags=*) file=${word#*=} ;;
        *) continue ;;
    esac
    if [ -f "$file" ] && [ -r "$file" ]; then chosen+=" $(sed 's/^[[:space:]]*#.*//' "$file") "; fi
done

# The processes of an MPI job share their node's memory. Slurm lists its nodes' counts, as in 12(x3),8.
sharers=1
for count in ${OMPI_COMM_WORLD_LOCAL_SIZE:-${MPI_LOCALNRANKS:-${SLURM_STEP_TASKS_PER_NODE:+${SLURM_STEP_TASKS_PER_NODE//,/ }}}}; do
    count=${count%%(*}
    if [[ $count =~ ^[1-9][0-9]{0,5}$ ]] && [ "$count" -gt "$sharers" ]; then sharers=$count; fi
done

# Slurm limits the memory of a job or a step, in a cgroup above the process's own, and JDK 17 looks only at that one.
# This sets $limit to the least limit on the way to the root, if it is below the machine's memory, and $memory to the
# lesser of the two. Elsewhere than on Linux both are empty.
# Tests name a made-up root of the file system.
find_memory_limit() {
    local root=${pipekrylov_sysroot:-} name kibibytes controllers group folder file bytes
    limit= memory=
    [ -r "$root/proc/self/cgroup" ] && read -r name kibibytes _ < "$root/proc/meminfo" || return 0
    memory=$((kibibytes * 1024))
    while IFS=: read -r _ controllers group; do
        case ,$controllers, in
            ,,) folder=$root/sys/fs/cgroup name=memory.max ;;
            *,memory,*) folder=$root/sys/fs/cgroup/memory name=memory.limit_in_bytes ;;
            *) continue ;;
        esac
        group=${group%/}/
        while [[ $group == */* ]]; do
            group=${group%/*}
            file=$folder$group/$name
            if [ -r "$file" ] && read -r bytes < "$file" && [[ $bytes =~ ^[1-9][0-9]{0,17}$ ]] &&
                [ "$bytes" -lt "$memory" ]; then
                limit=$bytes memory=$bytes
            fi
        done
    done < "$root/proc/self/cgroup"
}

modules=()
options=()
find_memory_limit 2> /dev/null
if [ -n "$limit" ] && [[ $chosen != *MaxRAM=* && $chosen != *-UseContainerSupport* ]]; then options+=("-XX:MaxRAM=$limit"); fi

# Takes one line of a file of options.
add_option() {
    local line=$1
    case $line in
        '') skipping=false ;;
        '# The collector.'*)
            if [[ $chosen =~ \+Use(Serial|G1|Z|Shenandoah|Epsilon)GC|-UseParallelGC ]]; then skipping=true; fi
            ;;
        '# For a program that sets up again'*) skipping=${sets_up_once:-false} ;;
        --*) modules+=("$line") ;;
        # These multiply, so they stand or fall together.
        -XX:*CompileThresholdScaling*) [[ $chosen == *CompileThresholdScaling* ]] || options+=("$line") ;;
        # Without C1, these would leave set-up to the interpreter.
        -XX:CompileCommand=MaxNodeLimit,*) if $tiered && ! $skipping; then options+=("$line"); fi ;;
        -XX:CompileCommand=*) $skipping || options+=("$line") ;;
        -Xlog:*) [[ $chosen =~ -Xlog|-verbose:|\+PrintGC ]] || options+=("$line") ;;
        -*)
            name=${line%%=*}
            name=${name#-XX:}
            if [[ $name == *RAMPercentage ]]; then
                share=$((${line#*=} * 1000 / sharers))
                printf -v line -- '-XX:%s=%d.%03d' "$name" $((share / 1000)) $((share % 1000))
            fi
            $skipping || [[ $chosen == *[:+-]"${name#[+-]}"[!A-Za-z]* ]] || options+=("$line")
            ;;
    esac
}

tiered=true
if [[ $chosen =~ -TieredCompilation|CompilationMode=high-only ]]; then tiered=false; fi
skipping=false
for file in jvm.options launcher.options; do
    while read -r line; do add_option "$line"; done < "$home/bin/$file"
done

# As it starts, the collector clears tables for all of its first heap, which adds up on a large node. There the
# young generation keeps its twentieth of the memory, and the rest starts at 4 GiB. Under a limit on address space,
# only the JVM knows what fits.
young=$((${memory:-0} / sharers / 20 >> 20))
if [ $((7 * young)) -gt 4096 ] && [[ ${options[*]} == *InitialRAMPercentage* ]] && [ "$(ulimit -v)" = unlimited ] &&
    [[ ! $chosen =~ -Xm[snx]|HeapSize|NewSize|NewRatio|RAM|ContainerSupport ]]; then
    options+=("-Xms$((young + 4096))m" "-XX:NewSize=${young}m")
fi

read -r -d '' -a words <<< "${PIPEKRYLOV_JAVA_OPTS:-}" || true
options+=(${words[@]+"${words[@]}"})
