pragma solidity >=0.8.0 <0.9.0 || ^0.7.6;
pragma abicoder v2;
import "./a.sol" as A;
import {B as C, D} from "./b.sol";
import * as E from "./e.sol";

type Price is uint128;
using {add as +, Lib.sub} for Price global;
uint constant LIMIT = 1e3 * 2.5 ether;
error Short(uint wanted, uint);
enum Side { Buy, Sell }

struct Order {
    address payable owner;
    mapping(address key => uint[2][]) fills;
    function(uint) external view returns (bool) check;
}

interface Feed { function price(bytes32) external view returns (int256, uint8 decimals); }

abstract contract Market is Feed, Owned(msg.sender, 1) {
    event Filled(address indexed who, uint amount) anonymous;
    event Closed();
    uint private immutable fee = 0x1f;
    string public override name = "mar" "ket";
    bytes code = hex"00ff";

    modifier open(uint at) virtual { require(block.timestamp >= at, unicode"früh"); _; }
    constructor(uint start) Owned(start) payable {}
    receive() external payable {}
    fallback(bytes calldata data) external returns (bytes memory) { return data[4:]; }

    function fill(Order storage order, uint[] memory sizes) internal open(1) returns (uint total) {
        for (uint i = 0; i < sizes.length; ++i) {
            if (sizes[i] == 0) continue;
            else if (!(sizes[i] & 1 != 0) && total > 2 ** 8 ** 1) break;
            else total += sizes[i] > 9 ? -sizes[i] % 3 : ~sizes[i] << 2;
        }
        while (total > 0) total--;
        do { delete sizes[0]; } while (false);
        (uint a,, bool b) = split({left: 1, right: [2, 3]});
        unchecked { total = type(uint).max - a; }
        try this.price{gas: 5000}(0) returns (int256 value, uint8) {
            emit Filled(address(new Market(1)), uint(value));
        } catch Error(string memory reason) {
            revert Short({wanted: 1});
        } catch {
            revert("no price");
        }
        assembly ("memory-safe") {
            let x, y := pair(0x20, "text")
            function pair(p, q) -> r, s { r := add(p, 1) leave }
            for { let i := 0 } lt(i, 3) { i := add(i, 1) } { if eq(i, x) { break } }
            switch y case 0 { x := true } default { sstore(total.slot, x) }
        }
    }
}

library Lib { function sub(Price a, Price b) pure returns (Price) { return a; } }
