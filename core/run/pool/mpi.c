#include "run/pool/transport.h"

#include <mpi.h>

static void start(int *rank, int *count) {
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, rank);
    MPI_Comm_size(MPI_COMM_WORLD, count);
}

static void send_bytes(int rank, const void *bytes, size_t size) {
    MPI_Send(bytes, (int)size, MPI_BYTE, rank, 0, MPI_COMM_WORLD);
}

static bool probe(int *rank, size_t *size) {
    int waiting = 0;
    int count = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &waiting, &status);
    if (waiting) {
        MPI_Get_count(&status, MPI_BYTE, &count);
        *rank = status.MPI_SOURCE;
        *size = (size_t)count;
    }
    return waiting;
}

static void receive(int rank, void *bytes, size_t size) {
    MPI_Recv(bytes, (int)size, MPI_BYTE, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static void finish(void) { MPI_Finalize(); }

const afc_transport afcbench_transport = {start, send_bytes, probe, receive, finish};
