package networks; // a chain, with a branch
network chain_network extends base_network {
    parameters:
        n = 4;
        node_repos = "0";
        num_clients = 2;
        node_clients = "2, 3";
        replicas = 1;
        @display("bgb=100,100;i=x");
    types:
        channel Fast extends ned.DatarateChannel { datarate = 100Mbps; delay = 1ms; per = 0.01; }
    connections allowunconnected:
        for i = 0..n-3 {
            node[i].face++ <--> Fast <--> node[i+1].face++;
        }
        node[1].face++ <--> Fast { delay = 2.5ms; } <-->node[2*(n-3)+1].face++;
        // node[0].face++ <--> node[2].face++;
        node[2].face++ <--> node[3].face++;
}
